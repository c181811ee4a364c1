import ast
import copy
import json
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from counterboost import kernel
from counterboost.exact.convert import real
from counterboost.examples import example
from counterboost.formats.certificate import certificate_text
from counterboost.formats.instance_reader import load_instance
from counterboost.outcomes import BadInput
from counterboost.paper.audit.replay import replay
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.strategies import instances
from support import REFERENCE, ROOT, TIE

STORED = {path.stem: path for path in sorted((ROOT / "proofs" / "certificates").glob("*.json"))}
TEXT = STORED["paper-example"].read_text()
TRUE = json.loads(TEXT)
STEPS = TRUE["steps"]


def outcome(certificate):
    """(exit status, step)."""
    text = certificate if isinstance(certificate, str) else json.dumps(certificate)
    try:
        kernel.check(kernel.load(text.encode()))
    except kernel.Stop as stop:
        return stop.args[0], stop.args[2]
    return 0, None


def altered(path, value, certificate=TRUE):
    mutant = holder = copy.deepcopy(certificate)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return mutant


def test_the_kernel_stands_alone():
    source = Path(kernel.__file__).read_text()
    nodes = list(ast.walk(ast.parse(source)))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {
        alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names
    }
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)


@pytest.mark.parametrize("flags", [["-I", "-S"], ["-I", "-S", "-O"]])
def test_copied_alone(tmp_path, flags):
    shutil.copy(kernel.__file__, tmp_path)

    def run(text, *options):
        (tmp_path / "c.json").write_text(text)
        line = [sys.executable, *flags, "kernel.py", "c.json", *options]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=60)

    good = run(TEXT, "--step", "2")
    assert good.returncode == 0
    assert all(
        x in good.stdout for x in ("no smaller", "1209/500", "Single Swap", "falls from 2 > N* = 1")
    )
    bad = run(TEXT.replace('"k": 3', '"k": 4'), "--json")
    assert (bad.returncode, json.loads(bad.stdout)["step"]) == (1, 10)
    for broken in (run(TEXT[:-9]), run(TEXT, "--step", "13"), run(TEXT, "--step", "0")):
        assert (broken.returncode, broken.stdout, broken.stderr.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(
    ("failure", "status"), [("KeyboardInterrupt", 130), ("TimeoutError", 70), ("MemoryError", 70)]
)
def test_a_crash_or_time_out_is_no_verdict(failure, status):
    script = (
        "import heapq, runpy\n"
        f"def stop(*_): raise {failure}\n"
        f"heapq.heappop = stop\nrunpy.run_path({kernel.__file__!r}, run_name='__main__')"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, STORED["paper-example"]], capture_output=True
    )
    assert (done.returncode, done.stdout) == (status, b"")


@pytest.mark.parametrize("name", ["paper-example", "exact-tie", "contextual"])
def test_stored_certificates(name):
    text = STORED[name].read_text()
    assert outcome(text) == (0, None)
    assert (
        certificate_text(replay(load_instance(ROOT / "proofs" / "instances" / f"{name}.toml")))
        == text
    )
    assert outcome(text.replace('"k": 1,', '"k": 2,', 1))[0] == 1


@given(instances(max_contexts=27, max_n_star=6))
@settings(max_examples=30)
def test_every_replay_is_accepted(instance):
    assert outcome(certificate_text(replay(instance))) == (0, None)


@pytest.mark.parametrize(
    "instance",
    [
        Instance(Workload(["1/2", "1/2"], [2, 30]), Policy([0, 0]), digits=1),  # b*_1 = 0.25
        Instance(Workload(["2/3", "1/3"], ["3/2 + 1e-200", 3]), Policy([0, 1])),
        Instance(Workload(["1/2", "1/2"], ["sqrt(2)", "sqrt(8)"]), Policy([0, 1])),
        Instance(
            TIE,
            Policy([f"{case['number']} - {case['floor']}" for case in REFERENCE["hard_floors"]]),
        ),
        Instance(TIE, Policy([f"sqrt({2 * (2**89 - 1) ** 2})/{2**89 - 1}", "sqrt(2) - 2"])),
        Instance(Workload(["1/10"] * 10, [2] * 9 + [9]), Policy([0] * 9 + [1])),
        example("setting-a"),
    ],
)
def test_hard_instances_are_accepted(instance):
    assert outcome(certificate_text(replay(instance))) == (0, None)


def test_enclosures_are_declared_and_must_settle_n_star():
    certificate = json.loads(certificate_text(replay(example("two-exponentials"))))
    assert "as given" in kernel.check(certificate)["assumed"][-1]
    assert (
        outcome(
            altered(
                ["claim", "workload", "transforms_given_within", 0], ["101/100", "2"], certificate
            )
        )[0]
        == 3
    )


@pytest.mark.parametrize(
    "instance",
    [
        Instance(TIE, Policy([sympy.pi, 0])),
        Instance(TIE, Policy(["1e-1500", 0])),
        Instance(None, Policy([0, 0]), target=[1, 0]),
        Instance(TIE, Policy([sympy.sin(1) ** 2 + sympy.cos(1) ** 2, 0])),
    ],
)
def test_what_the_kernel_could_not_check_is_not_certified(instance):
    with pytest.raises(BadInput):
        certificate_text(replay(instance))


@pytest.mark.parametrize(
    ("steps", "number"),
    [
        ([], 1),
        (STEPS[:-1], 12),
        (STEPS[:4] + STEPS[5:], 5),
        (STEPS[:5] + STEPS[4:], 6),
        ([*STEPS[:4], STEPS[5], STEPS[4], *STEPS[6:]], 5),
        ([*STEPS[:8], STEPS[-1]], 9),
        ([*STEPS, STEPS[-1]], 13),
        (altered([1, "k"], 2, STEPS), 2),
        (altered([1, "rising"], "1", STEPS), 2),
        (altered([1, "q"], "0", STEPS), 2),
        (altered([1, "q"], "1/10", STEPS), 2),
        (altered([1, "q"], "1/2000", STEPS), 2),
    ],
)
def test_wrong_steps_are_refuted_by_number(steps, number):
    assert outcome(TRUE | {"steps": steps}) == (1, number)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["claim", "statement"], "P = NP"),
        (["claim", "policy", "boosts", 0], "3"),
        (["claim", "workload", "transforms", 2], "11/10"),
        (["rationalise", "digits"], 1),
        (["rationalise", "target", 0], "319/100"),
        (["perturb", "shift"], "1"),
        (["perturb", "start", "primes"], [2, 3, 5, 7]),
        (["perturb", "target", "scale"], "1/250"),
        (["q"], None),
        (["q"], "-1"),
    ],
)
def test_a_claim_that_the_steps_do_not_support(path, value):
    assert outcome(altered(path, value))[0] == 1


@pytest.mark.parametrize(("side", "reason"), [(0, "changed the policy"), (1, r"not N\*")])
def test_a_faulty_lemma_would_be_caught(monkeypatch, side, reason):
    lemma_4 = kernel.lemma_4

    def faulty(*arguments):
        result = lemma_4(*arguments)
        result[side][0] += kernel.ONE
        return result

    monkeypatch.setattr(kernel, "lemma_4", faulty)
    with pytest.raises(kernel.Stop, match=reason):
        kernel.check(TRUE)


def test_a_faulty_event_would_be_caught(monkeypatch):
    whole = [kernel.exactly(n) for n in (0, 1, 5, 6)]
    with pytest.raises(kernel.Stop, match="coincide"):
        list(kernel.events(whole[:2], whole[2:]))
    monkeypatch.setattr(kernel, "events", lambda *_: [(1, 3, 2, kernel.ONE)])
    with pytest.raises(kernel.Stop, match="wrong way"):
        kernel.check(TRUE | {"steps": [STEPS[1] | {"k": 2}]})


def test_a_short_file_with_an_endless_proof_ends_at_once():
    certificate = json.loads(STORED["exact-tie"].read_text())
    for path in (
        ["claim", "policy", "boosts", 1],
        ["rationalise", "start", 1],
        ["perturb", "shift"],
    ):
        certificate = altered(path, str(10**40 + 9 * ("shift" in path)), certificate)
    assert outcome(certificate) == (1, 2)


@pytest.mark.parametrize(
    "text",
    [
        *("", "{}", "[]", "null", TEXT[:500], TEXT + "x", "[" * 100_000),
        TEXT.replace('"version": 1', '"version": 2'),
        TEXT.replace('"version": 1', '"version": true'),
        TEXT.replace('"version": 1', '"version": 1, "version": 1'),
        TEXT.replace('"version": 1', '"version": 1, "proved": "more"'),
        TEXT.replace('"k": 1', '"k": 1.0'),
        TEXT.replace('"k": 1', '"k": true'),
        TEXT.replace('"k": 1', '"k": NaN'),
        TEXT.replace('"k": 1', '"k": 1' + "0" * 5000),
        *(
            TEXT.replace('"39/20"', x)
            for x in ("1.95", '"1.95"', '"1/0"', '"1e9"', f'"{"9" * 5000}"', "[[[1]]]")
        ),
        TEXT.replace('"digits": 2', '"digits": 999999999'),
        TEXT.replace('"window": 0', '"window": 5'),
        TEXT.replace('"7/20"', '"1/2"'),
        TEXT.replace('"761/500"', '"1"'),
        TEXT.replace('"shift": "10"', '"shift": "9*sqrt(2)"'),
    ],
    ids=range(26),
)
def test_malformed_files(text):
    assert outcome(text)[0] == 2


def places(value, path=()):
    """Every place in a certificate."""
    yield path, value
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places(item, (*path, key))


def by_value(value):
    def plain(item):
        try:
            return real(item) if isinstance(item, str) else item
        except BadInput:
            return item

    return {path: plain(item) for path, item in places(value) if not isinstance(item, dict | list)}


@st.composite
def mutants(draw, mutant):
    for _ in range(draw(st.integers(1, 2))):
        section = draw(st.sampled_from(["claim", "claim", "rationalise", "perturb", "q", "steps"]))
        path, old = draw(st.sampled_from(list(places(mutant[section], (section,)))))
        if isinstance(old, list) and old:
            index = draw(st.integers(0, len(old) - 1))
            choices = [old[:index] + old[index + 1 :], old[: index + 1] + old[index:], old[::-1]]
        elif isinstance(old, int):
            choices = [old + 1, old - 1, -old]
        elif isinstance(old, str) and old[-1] in "0123456789)":
            nudges = [Fraction(1, 10**n) for n in (0, 1, 2, 4, 9)]
            choices = [str(real(old) + real(x * s)) for x in nudges for s in (1, -1)]
            choices += [str(real(old) * 10), str(real(old) / 10)]
        else:
            choices = [None, "1/1000", "1/1000000", "target", "crossing"]
        mutant = altered(path, draw(st.sampled_from(choices)), mutant)
    return mutant


def test_a_mutant_is_accepted_only_if_it_is_the_literal_procedures_own():
    statuses = []

    @settings(max_examples=100)
    @given(instances(max_contexts=4, spread=3, max_n_star=6), st.data())
    def check_several(instance, data):
        honest = json.loads(certificate_text(replay(instance)))
        for _ in range(6):
            check(data.draw(mutants(honest)))

    def check(mutant):
        statuses.append(outcome(mutant)[0])
        if statuses[-1] == 0:
            claim, choices = (
                mutant["claim"],
                {"q": mutant["q"], "shift": mutant["perturb"]["shift"]},
            )
            workload, policy = Workload(**claim["workload"]), Policy(**claim["policy"])
            instance = Instance(workload, policy, digits=mutant["rationalise"]["digits"], **choices)
            literal = json.loads(certificate_text(replay(instance, literal=True)))
            assert by_value(mutant) == by_value(literal)

    check_several()
    assert min(statuses.count(status) for status in (0, 1, 2)) > 20


@pytest.mark.parametrize(
    "step",
    [
        {},
        [],
        {"event": "jump", "context": "4"},
        {"event": ["target"], "context": "4"},
        {"event": "target"},
        STEPS[0] | {"q": "1/1000"},
        {"event": "target", "context": 4},
        STEPS[1] | {"k": "-2"},
        STEPS[1] | {"k": True},
        STEPS[1] | {"q": "small"},
        STEPS[1] | {"extra": 1},
        {key: value for key, value in STEPS[1].items() if key != "q"},
    ],
)
def test_a_malformed_step_is_unreadable_wherever_it_stands(step):
    assert outcome(altered(["steps", 1], step))[0] == 2
    assert outcome(altered(["steps"], [*STEPS[::-1], step]))[0] == 2


def test_a_wrong_step_blames_the_certificate(tmp_path, capsys):
    (tmp_path / "c.json").write_text(json.dumps(altered(["steps", 1, "k"], 5)))
    assert kernel.run(str(tmp_path / "c.json"), None, False) == 1
    assert "the certificate is wrong" in capsys.readouterr().out
