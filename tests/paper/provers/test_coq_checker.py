"""The checker, on a tiny development and on each way to cheat it."""

import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import pytest

import counterboost as cb
from counterboost.claims import verification
from counterboost.paper.provers.coq import check
from counterboost.paper.provers.coq.assumptions import (
    INDICES,
    MUST_BE_EMPTY,
    check_context_summary,
    check_print_assumptions,
)
from counterboost.paper.provers.coq.development import Development, Route
from counterboost.paper.provers.coq.installation import SUBCOMMANDS
from counterboost.paper.provers.coq.processes import Processes
from forks import Fork
from support import needs_coq, run

STATEMENTS = "Definition hard : Prop := forall n : nat, n + 0 = n.\n"
HEAD = "From CounterBoost Require Statements.\n"
STATED = "Theorem hard : Statements.hard."
HONEST = f"{HEAD}{STATED} Proof. intros n. symmetry. apply plus_n_O. Qed."
LOOP = "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking."
NAMESAKE = "Module Statements. Definition hard := True. End Statements."


def tiny(folder, paper=HONEST, **others):
    for name, text in ({"Statements": STATEMENTS, "Paper": paper} | others).items():
        (folder / f"{name}.v").write_text(text)
    pinned = {"Statements.v": sha256(STATEMENTS.encode()).hexdigest()}
    return Development(folder, {"hard": "Statements.hard"}, pinned)


@needs_coq
@pytest.mark.parametrize(
    "paper",
    [
        HONEST,
        f"(* Admitted. Axiom no : False. *) {HONEST}",
        f"{HEAD}From Coq Require Import Classical_Prop. {STATED}"
        " Proof. apply NNPP. intros no. apply no. intros n. symmetry. apply plus_n_O. Qed.",
    ],
    ids=["plain", "with alarming comments", "by an allowed axiom"],
)
def test_an_honest_proof_passes(tmp_path, paper):
    seen = []
    assert check.check_development(tiny(tmp_path, paper), 100, lambda *x: seen.append(x))[
        0
    ].isdigit()
    assert seen == sorted(seen) != []
    assert sorted(os.listdir(tmp_path)) == ["Paper.v", "Statements.v"]


CHEATS = {
    "admitted": ({"paper": f"{HEAD}{STATED} Admitted."}, "Print Assumptions.*hard"),
    "a new axiom": (
        {"paper": f"{HEAD}Axiom magic : False. {STATED} Proof. destruct magic. Qed."},
        "Print Assumptions.*magic",
    ),
    "an axiom with an allowed name": (
        {
            "paper": f"{HEAD}From CounterBoost Require Classical_Prop."
            f" {STATED} Proof. destruct Classical_Prop.classic. Qed.",
            "Classical_Prop": "Axiom classic : False.",
        },
        "coqchk.*CounterBoost.Classical_Prop.classic",
    ),
    "a shadowed statement": (
        {"paper": f"{HEAD}{NAMESAKE} {STATED} Proof. exact I. Qed."},
        "the gate failed.*expected to have type",
    ),
    "a shadowed full name": (
        {
            "paper": f'{HEAD}Set Warnings "-all". From CounterBoost Require CounterBoost.'
            " Theorem hard : True. Proof. exact I. Qed.",
            "CounterBoost": NAMESAKE,
        },
        "the gate failed.*expected to have type",
    ),
    "no guard checking": (
        {"paper": f"{HEAD}{LOOP} {STATED} Proof. destruct (loop 0). Qed."},
        "Print Assumptions.*guarded",
    ),
    "no guard checking, out of the way": ({"paper": f"{HONEST} {LOOP}"}, "coqchk.*fixpoints"),
    "a missing theorem": ({"paper": HEAD}, "the gate failed.*not found"),
    "edited statements": (
        {"paper": f"{HEAD}{STATED} Proof. exact I. Qed.", "Statements": "Definition hard := True."},
        "Statements.v is missing, or is not",
    ),
    "a proof that fails": ({"paper": f"{HEAD}{STATED} Proof. exact I. Qed."}, "Paper.v failed"),
}


@needs_coq
@pytest.mark.parametrize("cheat", CHEATS)
def test_a_cheat_is_rejected(tmp_path, cheat):
    files, cause = CHEATS[cheat]
    with pytest.raises(cb.Undecided, match=cause):
        check.check_development(tiny(tmp_path, **files))


@needs_coq
@pytest.mark.parametrize("source", ["Not a proof.", None])
def test_a_stale_compiled_file_is_not_used(tmp_path, source, monkeypatch):
    development = tiny(tmp_path)
    for name in ("Statements.v", "Paper.v"):
        subprocess.run(["coqc", "-R", ".", "CounterBoost", name], cwd=tmp_path, check=True)
    paper = tmp_path / "Paper.v"
    paper.write_text(source) if source else paper.unlink()
    os.utime(tmp_path / "Paper.vo", (2**32, 2**32))
    monkeypatch.chdir(tmp_path)
    with pytest.raises(cb.Undecided, match="failed"):
        check.check_development(development)


@pytest.mark.parametrize("read", [check_print_assumptions, check_context_summary])
@pytest.mark.parametrize("report", ["", "Axioms:", "CONTEXT SUMMARY\n* Axioms: <none>\n"])
def test_a_report_that_cannot_be_read_is_no_pass(read, report):
    with pytest.raises(cb.Undecided, match="cannot read"):
        read(report)


SUMMARY = "CONTEXT SUMMARY\n* Theory: Set is predicative\n" + "".join(
    f"* {title}: <none>\n" for title in ("Axioms", *MUST_BE_EMPTY)
)


def test_an_axiom_cannot_hide_under_the_name_of_a_file_that_another_run_checked():
    report = SUMMARY.replace("Axioms: <none>", "Axioms:\n    CounterBoost.deep.File.magic")
    check_context_summary(report, ["CounterBoost.deep.File"], ["CounterBoost.Paper"])
    with pytest.raises(cb.Undecided, match="magic"):
        check_context_summary(report, ["CounterBoost.deep"], ["CounterBoost.deep.File"])


def test_of_new_sections_only_the_standard_librarys_indices_pass():
    known = (
        f"{SUMMARY}* {INDICES}:\n    Corelib.Init.Datatypes.eq_true\n    Corelib.Init.Logic.eq\n"
    )
    check_context_summary(known)
    for more, cause in (
        ("    CounterBoost.Paper.mine\n", "assumes too much"),
        ("* Inductives relying on Definitional UIP:\n    Corelib.Init.Logic.eq\n", "do not know"),
        ("* Something new: <none>\n", "do not know"),
    ):
        with pytest.raises(cb.Undecided, match=cause):
            check_context_summary(known + more)


@needs_coq
@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        ("Long.way", None),
        ("Short.cut", "does not use Long.way"),
        ("proj2 (conj Long.way Short.cut)", "it uses Short.cut"),
    ],
)
def test_a_proof_must_take_the_route_that_we_name(tmp_path, proof, cause):
    (tmp_path / "lemmas").mkdir()
    lemmas = {"lemmas/Long": HONEST.replace("Theorem hard", "Theorem way")}
    lemmas["lemmas/Short"] = HONEST.replace("Theorem hard", "Theorem cut")
    paper = f"{HEAD}From CounterBoost Require Long Short. {STATED} Proof. exact ({proof}). Qed."
    routes = {"hard": Route(uses=("Long.way",), avoids=("Short",))}
    development = replace(tiny(tmp_path, paper, **lemmas), routes=routes)
    if cause is None:
        assert check.check_development(development)[0].isdigit()
    else:
        with pytest.raises(cb.Undecided, match=cause):
            check.check_development(development)


@needs_coq
@pytest.mark.parametrize(
    ("name", "cheat"),
    [
        ("lightest_tail", "{statement}. Admitted."),
        ("not_empty", "True. Proof. exact I. Qed."),
        ("best_of_all_rankings", "{statement}. Admitted."),
        ("best_on_average", "True. Proof. exact I. Qed."),
        ("best_of_all_schedules", "{statement}. Admitted."),
        ("best_schedule_on_average", "{statement}. Admitted."),
        ("clock_strictly_beats_counter", "True. Proof. exact I. Qed."),
        ("conjecture_fails", "{statement}. Admitted."),
        ("conjecture_fails", "True. Proof. exact I. Qed."),
        ("time_prefactor", "True. Proof. exact I. Qed."),
    ],
)
def test_a_cheat_about_the_queue_is_rejected(tmp_path, name, cheat):
    for file in verification.PAPER.pinned:
        shutil.copy(verification.PAPER.folder / file, tmp_path)
    statement = verification.PAPER.theorems[name]
    (tmp_path / "Paper.v").write_text(f"Theorem {name} : {cheat.format(statement=statement)}")
    with pytest.raises(cb.Undecided, match=f"the gate failed|Print Assumptions.*{name}"):
        check.check_development(replace(verification.PAPER, folder=tmp_path).only([name]))


@needs_coq
def test_an_excerpt_has_what_its_theorems_need_and_no_more(tmp_path):
    paper = f"""From CounterBoost Require Statements Needed Broken.
Theorem first : Statements.hard. Proof. exact Needed.hard. Qed.
Theorem other : False. Proof. exact Broken.other. Qed.
{STATED} Proof. exact first. Qed."""
    files = {"Needed": f"From CounterBoost Require\n Beneath. {HONEST}", "Broken": "Not a proof."}
    development = tiny(tmp_path, paper, Beneath=HONEST, **files)
    assert check.check_development(development.only(["hard"]))[0].isdigit()
    with pytest.raises(cb.Undecided, match="Broken.v failed"):
        check.check_development(development)
    (tmp_path / "Beneath.v").write_text("Axiom magic : False.")
    with pytest.raises(cb.Undecided, match="coqchk.*magic"):
        check.check_development(development.only(["hard"]))


def test_a_missing_standard_library_is_named(tmp_path, monkeypatch):
    script = '#!/bin/sh\n[ "$2" = --print-version ] && echo 9.2 || { echo No Stdlib >&2; exit 1; }'
    wrappers(tmp_path / "bin", rocq=script)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    with pytest.raises(
        cb.BadInput, match="9.2 cannot load its standard library.*libcoq-stdlib.*No Stdlib"
    ):
        check.check_development(tiny(tmp_path))


@needs_coq
def test_a_library_path_is_kept_but_cannot_stand_in_for_our_files(tmp_path, monkeypatch):
    for library, name, text in (
        ("Elsewhere", "Lemmas", "Definition it := plus_n_O."),
        ("CounterBoost", "Statements", STATEMENTS),
        ("CounterBoost", "Paper", HONEST),
    ):
        (folder := tmp_path / "libraries" / library).mkdir(parents=True, exist_ok=True)
        (folder / f"{name}.v").write_text(text)
        subprocess.run(["coqc", "-Q", ".", library, f"{name}.v"], cwd=folder, check=True)
    monkeypatch.chdir(tmp_path)
    for variable in ("COQPATH", "ROCQPATH"):
        monkeypatch.setenv(variable, "libraries")
    (ours := tmp_path / "ours").mkdir()
    paper = "From Elsewhere Require Lemmas. " + HONEST.replace("plus_n_O", "Lemmas.it")
    development = tiny(ours, paper)
    assert check.check_development(development)
    (ours / "Paper.v").unlink()
    with pytest.raises(cb.Undecided, match="the gate failed"):
        check.check_development(development)


@needs_coq
def test_a_failed_build_is_undecided_and_blames_us(tmp_path, monkeypatch):
    broken = replace(tiny(tmp_path, "Theorem i3 : no. Qed."), theorems={"i3": "Statements.hard"})
    monkeypatch.setattr(verification, "PAPER", broken)
    result = cb.verify(cb.example("exact-tie"), only=["i3", "optimality"], coq=True)
    assert (result.verdict, result.coq_version) == ("undecided", None)
    for claim in result.claims:
        assert (claim.evidence, claim.prover) == ("checked", None)
        assert "not of the paper" in claim.covered


@needs_coq
def test_a_witness_outweighs_a_proof(monkeypatch, failing_i5):
    monkeypatch.setattr(verification, "check_development", lambda *_: "8.16.1")
    result = cb.verify(cb.example("exact-tie"), only=["i5", "optimality"], coq=True)
    assert [claim.verdict for claim in result.claims] == ["refuted", "undecided"]


@needs_coq
def test_what_coq_was_not_asked_stays_on_trust(monkeypatch):
    asked = []
    monkeypatch.setattr(verification, "check_development", lambda x, *_: asked.append(x) or "8.16")

    def trusted(claim):
        return set(cb.verify(cb.example("exact-tie"), only=claim, coq=True).trusted)

    assert trusted("lightest-tail") == set()
    assert trusted("optimality") == {"queue-reduction"}
    assert {"optimality", "single-swap"} <= trusted("rationalise")
    assert [list(x.theorems) for x in asked] == [["lightest_tail"], ["optimality"], ["rationalise"]]


@needs_coq
def test_a_time_out_is_undecided():
    done = run("verify", "exact-tie", "--only", "rationalise", "--coq", "--coq-timeout", 0.5)
    assert (done.returncode, "did not finish within 0.5 s" in done.stdout) == (3, True)


def test_without_coq():
    done = run("verify", "--coq", PATH="")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "apt-get install coq" in done.stderr


COMMAND = ["-m", "counterboost", "verify", "exact-tie", "--only", "i3", "--coq"]
PROGRAM = ["-c", "import counterboost as c; c.verify(c.example('exact-tie'), only='i3', coq=True)"]


def working_in(folder):
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        if os.path.realpath(link).startswith(str(folder)):
            found.append(link)
    return found


@needs_coq
@pytest.mark.parametrize(
    ("line", "stop", "status"),
    [
        *((COMMAND, stop, 130) for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)),
        (PROGRAM, signal.SIGHUP, -signal.SIGHUP),
    ],
)
def test_an_interrupt_leaves_nothing_behind(tmp_path, line, stop, status):
    child = subprocess.Popen(
        [sys.executable, *line],
        env=os.environ | {"TMPDIR": str(tmp_path)},
        preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL),
    )
    while child.poll() is None and not (
        list(tmp_path.glob("*/sources/*.vo")) and working_in(tmp_path)
    ):
        time.sleep(0.01)
    child.send_signal(stop)
    assert (child.wait(30), working_in(tmp_path), os.listdir(tmp_path)) == (status, [], [])


def wrappers(folder, **scripts):
    folder.mkdir()
    for name, text in scripts.items():
        (folder / name).write_text(text)
        (folder / name).chmod(0o755)


@needs_coq
def test_coq_is_found_through_a_relative_folder_and_with_ocaml_talking(tmp_path, monkeypatch):
    scripts = {name: f'#!/bin/sh\nreal-{name} "$@"' for name in SUBCOMMANDS}
    real = {f"real-{x}": f'#!/bin/sh\nexec {shutil.which(x)} "$@"' for x in SUBCOMMANDS}
    wrappers(tmp_path / "bin", **scripts, **real)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "bin")
    monkeypatch.setenv("OCAMLRUNPARAM", "v=0x400")
    assert check.check_development(tiny(tmp_path))[0].isdigit()


@needs_coq
def test_rocq_alone_is_enough(tmp_path, monkeypatch):
    cases = "".join(f'{x}) exec {shutil.which(old)} "$@";; ' for old, x in SUBCOMMANDS.items())
    wrappers(tmp_path / "bin", rocq=f"#!/bin/sh\nwhat=$1; shift; case $what in {cases}esac")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    assert check.check_development(tiny(tmp_path))[0].isdigit()


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("#!/no/such/shell", "interpreter or loader is missing"),
        ("not a program", "Exec format error"),
        ("#!/bin/sh\necho libgmp.so is missing >&2; exit 127", "libgmp.so is missing"),
    ],
)
def test_a_coq_that_cannot_start_is_bad_input(tmp_path, script, reason):
    wrappers(tmp_path / "bin", **dict.fromkeys(SUBCOMMANDS, script))
    status, said, complaint = Fork("verify", "--coq", PATH=str(tmp_path / "bin")).finish()
    assert (status, said, complaint.count("\n"), reason in complaint) == (2, "", 1, True)


def test_a_group_that_has_exited_is_no_error_on_macos(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "killpg", refuse)
    with Processes(tmp_path, 10, int) as coq:
        coq.start("idle", "sleep", "100")
    assert coq.running["idle"].returncode == -signal.SIGKILL


LEMMA = "Theorem sum : forall n : nat, n = n + 0. Proof. exact plus_n_O. Qed."
FAULTY_COMPILER = f"""#!{sys.executable}
import hashlib, os, struct, subprocess, sys
status, built = subprocess.call([os.environ["REAL_COQC"], *sys.argv[1:]]), sys.argv[-1] + "o"
if built.endswith(os.environ["SPOIL"] + ".vo"):
    # Another lemma takes the place of one in the proofs, and the checksums are made to agree.
    data = open(built, "rb").read()
    at = data.rindex(b"opaques") + len(b"opaques")
    start, length = struct.unpack(">qq", data[at : at + 16])
    old = data[start : start + length]
    new = old.replace(b"plus_n_O", b"plus_O_n")
    data = data.replace(old, new).replace(hashlib.md5(old).digest(), hashlib.md5(new).digest())
    open(built, "wb").write(data)
sys.exit(status)
"""


def spoil_through(tool, script, spoilt, tmp_path, monkeypatch):
    """Put the script in the tool's place. It runs the real tool, and spoils that one file."""
    monkeypatch.setenv(f"REAL_{tool.upper()}", shutil.which(tool))
    monkeypatch.setenv("SPOIL", spoilt)
    wrappers(tmp_path / "bin", **{tool: script})
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")


@needs_coq
@pytest.mark.parametrize("spoilt", ["First", "deep/Second", "Unused", "Paper", "none"])
def test_a_bad_proof_in_any_one_file_is_caught_by_coqchk(tmp_path, spoilt, monkeypatch):
    (tmp_path / "deep").mkdir()
    files = {"First": LEMMA, "deep/Second": f"From CounterBoost Require First. {LEMMA}"}
    paper = f"From CounterBoost Require Second. {HONEST}"
    development = tiny(tmp_path, paper, Unused=LEMMA, **files)
    spoil_through("coqc", FAULTY_COMPILER, spoilt, tmp_path, monkeypatch)
    if spoilt == "none":
        assert check.check_development(development)[0].isdigit()
    else:
        with pytest.raises(cb.Undecided, match=f"coqchk failed.*{Path(spoilt).name}.*Fatal Error"):
            check.check_development(development)


@needs_coq
def test_a_library_file_that_the_first_run_missed_is_still_judged(tmp_path):
    paper = f"Require Coq.Logic.ProofIrrelevance. {HONEST}"
    with pytest.raises(cb.Undecided, match="coqchk.*proof_irrelevance"):
        check.check_development(tiny(tmp_path, paper))


@needs_coq
def test_an_axiom_of_the_library_is_judged_in_the_first_run(tmp_path):
    paper = f"From Coq Require ProofIrrelevance.\n{HONEST}"
    with pytest.raises(cb.Undecided, match="coqchk.*proof_irrelevance"):
        check.check_development(tiny(tmp_path, paper))


@needs_coq
def test_a_file_that_neither_run_checked_is_noticed(tmp_path, monkeypatch):
    words = '$(echo "$@" | sed "s/-norec CounterBoost.Statements//")'
    wrappers(tmp_path / "bin", coqchk=f"#!/bin/sh\nexec {shutil.which('coqchk')} {words}")
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    with pytest.raises(cb.Undecided, match="did not check CounterBoost.Statements"):
        check.check_development(tiny(tmp_path))


FLIPPING_CHECKER = f"""#!{sys.executable}
import os, struct, sys
built = "sources/" + os.environ["SPOIL"] + ".vo"
if "CounterBoost." + os.environ["SPOIL"] in sys.argv:
    # The proofs are left alone, and one bit of the checksum that follows them is flipped.
    data = bytearray(open(built, "rb").read())
    at = data.rindex(b"opaques") + len(b"opaques")
    data[sum(struct.unpack(">qq", data[at : at + 16]))] ^= 1
    open(built + ".new", "wb").write(data)
    os.replace(built + ".new", built)
os.execv(os.environ["REAL_COQCHK"], ["coqchk", *sys.argv[1:]])
"""


@needs_coq
@pytest.mark.parametrize("spoilt", ["A", "B", "C", "D", "none"])
def test_one_flipped_bit_in_any_files_checksum_is_caught(tmp_path, spoilt, monkeypatch):
    # The order of need is not that of the names, forwards or backwards.
    needs = {"A": "B", "B": "Statements", "C": "A", "D": "C"}
    files = {name: f"From CounterBoost Require {x}. {LEMMA}" for name, x in needs.items()}
    development = tiny(tmp_path, f"From CounterBoost Require D. {HONEST}", **files)
    spoil_through("coqchk", FLIPPING_CHECKER, spoilt, tmp_path, monkeypatch)
    if spoilt == "none":
        assert check.check_development(development)[0].isdigit()
    else:
        with pytest.raises(cb.Undecided, match="coqchk failed.*[Cc]orrupt"):
            check.check_development(development)


@needs_coq
@pytest.mark.parametrize("missing", ["Paper", "Lemmas", None])
def test_a_copy_in_a_folder_of_coqs_own_cannot_stand_in(tmp_path, missing, monkeypatch):
    paper = f"From CounterBoost Require Lemmas. {HONEST}"
    (copy := tmp_path / "data" / "coq" / "CounterBoost").mkdir(parents=True)
    (ours := tmp_path / "ours").mkdir()
    _, development = (tiny(folder, paper, Lemmas=LEMMA) for folder in (copy, ours))
    for name in ("Statements.v", "Lemmas.v", "Paper.v"):
        subprocess.run(["coqc", "-Q", ".", "CounterBoost", name], cwd=copy, check=True)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    if missing is None:
        assert check.check_development(development)[0].isdigit()
    else:
        (ours / f"{missing}.v").unlink()
        # Rocq 9 may itself notice that the copy was built against other files.
        causes = f"loaded CounterBoost.{missing} from elsewhere|gate failed.*inconsistent"
        with pytest.raises(cb.Undecided, match=causes):
            check.check_development(development)
