"""`--help`, and `verify` both on its first run, when numba compiles, and afterwards."""

from tempfile import TemporaryDirectory

from measure import command

if __name__ == "__main__":
    print(f"--help: {command('--help')}")
    with TemporaryDirectory() as cache:
        for run in ("first run", "later runs"):
            print(f"verify, {run}: {command('verify', NUMBA_CACHE_DIR=cache)}")
