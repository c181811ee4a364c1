import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from counterboost.examples import EXAMPLES, example
from counterboost.formats.instance_reader import load_instance, parse_instance
from counterboost.formats.instance_writer import instance_text, save_instance
from counterboost.outcomes import BadInput
from counterboost.paper.model.optimal import n_star
from counterboost.paper.proof.instance import Instance
from counterboost.strategies import single_swaps
from support import TIE

TEXT = """\
# café, naïve
[workload]
probabilities = ["2/3", "1/3"]
transforms = [1.5, 3]

[policy]
window = 1
boosts = { default = -0.1, "121" = "-sqrt(2)/3" }
"""
QUEUE = """\
[workload]
load = 0.9
[[workload.types]]
probability = 1
size = { law = "exponential", mean = 2 }
"""
EXPECTED = instance_text(parse_instance(TEXT.encode()))


def test_a_decimal_means_what_is_written():
    assert 'boosts = [-0.1, -0.1, "-1/3*sqrt(2)", -0.1,' in EXPECTED
    digits = "1." + "0" * 5000 + "1"
    assert len(instance_text(parse_instance(TEXT.replace("1.5", digits).encode()))) > 10_000


@pytest.mark.parametrize(
    "data",
    [
        *(
            TEXT.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        *(TEXT.encode(name) for name in ("cp1252", "mac-roman", "cp437")),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.upper().encode(),
        TEXT.replace("-", "−").encode(),
        TEXT.replace("-", "–").encode("cp1252"),
        TEXT.replace('"2/3"', "“2/3”").replace('"121"', "‘121’").encode(),
        TEXT.replace('"2/3"', "“2/3”").encode("cp1252"),
        TEXT.replace(" ", "\u00a0").encode(),
        TEXT.replace('"121"', "1.2.1").replace("1.5", "15e-1").replace("= 1\n", '= "1"\n').encode(),
    ],
    ids=range(18),
)
def test_however_it_was_saved(data):
    assert instance_text(parse_instance(data)) == EXPECTED


def changed(old, new, text=TEXT):
    assert old in text
    return text.replace(old, new).encode()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", r"no \[workload\]"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDRxxxxxxxxxxxxxxxx", "not a text file"),
        (TEXT.encode("utf-16")[:-1], "not valid utf-16"),
        (changed("transforms", "transfroms"), r"\[workload\]: .*did you mean 'transforms'"),
        (changed("[policy]", "[polcy]"), "did you mean 'policy'"),
        (changed("default", "defualt"), "did you mean 'default'"),
        (changed("[policy]\n", ""), r"belongs directly under \[policy\]"),
        (changed("window = 1", "window = 1\nWindow = 1"), "'window' is given twice"),
        (changed("transforms = [1.5, 3]", ""), "'transforms' is missing"),
        (changed('"2/3"', "2/3"), "line 3.*go in quotes"),
        (changed("window = 1", "window = 1,0"), "decimals with a point"),
        (changed("1.5", '"1,5"'), "transforms: entry 1: .*decimals with a point"),
        (changed("1.5", "1,5"), "2 probabilities but 3 transforms"),
        (changed("1.5", "nan"), "entry 1: cannot read 'nan'"),
        (changed("1.5", "[0x" + "f" * 50_000 + "]"), "expected a number, found a list"),
        (changed("1.5", "true"), "expected a number"),
        (changed("1.5", "2026-01-01"), "expected a number"),
        (changed("[1.5, 3]", "1.5"), "expected a list"),
        (changed("window = 1", "window = 0.5"), "window: expected a whole number"),
        (changed('"121"', '"12"'), "'12' is not a context"),
        (changed("window = 1", "window = 99"), "limit of 5"),
        (changed("1.5", "1e99999999"), "exponent"),
        (changed("1.5", "9" * 5000), "put in quotes"),
        (changed("1.5", "0x" + "f" * 50_000), "digits"),
        (changed("1.5", "[" * 5000 + "]" * 5000), "nest"),
        (changed("window", "a." * 5000 + "window"), "nests"),
        (changed("1.5", "1.5," * 6000 + "2"), "longer than the limit"),
        (b"name = 3\n" + TEXT.encode(), "name: expected text"),
        (b"workload = 3", "expected a table"),
        (changed("[policy]", "load = 0.5\n[policy]"), "not both"),
        (TEXT.encode() + b"[replay]\ntarget = [1, 2]", "not both"),
        (b'[policy]\nboosts = "gamma-counterboost"', r"needs a \[workload\]"),
        (
            changed("exponential", "pareto", QUEUE),
            "types: entry 1: size: the pareto law is heavy-tailed",
        ),
        (changed("exponential", "lognormal", QUEUE), "heavy-tailed"),
        (changed("exponential", "exponental", QUEUE), "did you mean 'exponential'"),
        (changed("exponential", "erlang", QUEUE), "'phases' is missing"),
        (changed("mean", "scale", QUEUE), "unknown key 'scale'"),
        (changed("0.9", "90", QUEUE), "between 0 and 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause_and_the_place(data, message):
    with pytest.raises(BadInput, match=message):
        parse_instance(data)


def test_files_that_cannot_be_read(tmp_path):
    (tmp_path / "big.toml").write_bytes(b"#" * (2**20 + 1))
    for path, message in (
        (tmp_path / "big.toml", "limit"),
        (tmp_path, "cannot read"),
        ("setting-c", "did you mean"),
    ):
        with pytest.raises(BadInput, match=message):
            load_instance(path)


@pytest.mark.parametrize("name", EXAMPLES)
def test_built_in_instances_read_back(name):
    again = parse_instance(instance_text(example(name)).encode())
    assert instance_text(again) == instance_text(example(name))
    assert (n_star(again.workload), again.policy.values) == (
        n_star(example(name).workload),
        example(name).policy.values,
    )


@given(single_swaps(), st.text())
@settings(max_examples=20)
def test_saved_instances_read_back(tmp_path, instance, name):
    save_instance(
        Instance(instance.workload, instance.policy, swapped=instance.swapped, name=name),
        tmp_path / "x",
    )
    again = load_instance(tmp_path / "x")
    assert (again.name, again.workload.transforms) == (name, instance.workload.transforms)
    assert (again.policy.values, again.swapped.values) == (
        instance.policy.values,
        instance.swapped.values,
    )


@pytest.mark.parametrize(
    "size",
    [
        'law = "erlang", mean = 2, phases = 3',
        'law = "hyperexponential", mean = 2, scv = 3',
        'law = "deterministic", value = "sqrt(2)"',
        'law = "uniform", low = 0, high = 2',
        'law = "discrete", values = [1, 2], weights = [3, 1]',
        'law = "phase-type", initial = [1, 0], generator = [[-2, 1], [0, -1]]',
    ],
)
def test_every_law_reads_back(size):
    text = QUEUE.replace('law = "exponential", mean = 2', size).replace("sqrt(2)", "1*sqrt(2)")
    assert instance_text(parse_instance(text.encode())) == text


def test_named_policies_and_a_borrowed_workload():
    text = b'[policy]\nwindow = 1\nboosts = "Gamma-CounterBoost"\nshort_boosts = { "12" = 1 }'
    instance = parse_instance(text, workload=TIE)
    assert (instance.policy.contexts.count, instance.policy.reach) == (8, 1)
    assert 'boosts = "gamma-counterboost"\nshort_boosts = { "12" = 1 }' in instance_text(instance)
    assert parse_instance(
        b'[policy]\nboosts = "fcfs"\n[replay]\ntarget = [1, 0]'
    ).policy.boosts == (0, 0)


@settings(max_examples=300)
@given(
    st.sampled_from([TEXT, QUEUE]),
    st.integers(0, 150),
    st.integers(0, 9),
    st.text('[]{}",.=-/^()019e\n', max_size=5),
)
def test_a_damaged_file_is_read_or_refused(text, start, length, insert):
    try:
        instance = parse_instance((text[:start] + insert + text[start + length :]).encode())
    except BadInput as error:
        assert 10 < len(str(error)) < 400
    else:
        assert instance.workload or instance.policy
