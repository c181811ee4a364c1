import pytest
from flint import fmpq

from counterboost.exact import parse
from counterboost.exact.parse import NumberReader
from counterboost.outcomes import BadInput


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 - 2 - 3", -4),
        ("12/2/3", 2),
        ("-2^2", -4),
        ("2**3^2", 512),
        ("2^-2", fmpq(1, 4)),
        ("−1.5E1 × .2", -3),
        ("+25e-2", fmpq(1, 4)),
        ("sqrt(9/4) + sqrt(0)", fmpq(3, 2)),
        ("(1 + sqrt(2))^-1 - sqrt(2)", -1),
        ("10^9999 / 10^9998", 10),
    ],
)
def test_values(text, value):
    assert NumberReader().read(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "found the end"),
        ("1 2", "expected an operator"),
        ("(1", "expected '\\)'"),
        ("1,5", "decimals with a point"),
        ("1/(sqrt(8) - 2*sqrt(2))", "division by zero"),
        ("sqrt(-1)", "negative"),
        ("sqrt(sqrt(2))", "takes a rational"),
        ("2^(1/2)", "must be an integer"),
        ("__import__('os')", "expected a number"),
        ("9^9^9", "exponent"),
        ("1e10001", "exponent"),
        ("(10^9000)^9000", "digits"),
        ("1" * 10_001, "digits"),
        ("(" * 40 + "1" + ")" * 40, "nests"),
        ("-" * 5000 + "1", "nests"),
        ("*".join(f"(1+sqrt({p}))" for p in (2, 3, 5, 7, 11, 13, 17)), "square roots"),
        ("+".join(["(1+sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7))^99"] * 500), "operations"),
    ],
    ids=lambda value: str(len(value)),
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(BadInput, match=cause):
        NumberReader().read(text)


def test_each_limit_admits_its_own_value():
    def read(text):
        return NumberReader().read(text)

    assert read("2^10000") == 2**10000
    assert read("0e10000") == read("0^0 - 1") == 0
    assert read("9" * 10_000) == 10**10_000 - 1
    assert read("(" * 32 + "1" + ")" * 32) == read("-" * 32 + "1") == read("1^" * 32 + "1") == 1
    assert len(read("*".join(f"(1+sqrt({p}))" for p in (2, 3, 5, 7, 11, 13))).terms) == 64
    for text in ("2^10001", "(" * 33 + "1" + ")" * 33, "-" * 33 + "1", "1^" * 33 + "1"):
        with pytest.raises(BadInput, match="limit"):
            read(text)
    with pytest.raises(BadInput, match="expected an operator or the end, found 'x'"):
        read("1 x")


@pytest.mark.parametrize(
    ("text", "work"),
    [("1", 1), ("1 + 2", 4), ("2*3", 3), ("sqrt(2)", 11), ("1e200", 2), ("1e400", 3)],
)
def test_the_budget_of_work(monkeypatch, text, work):
    monkeypatch.setattr(parse, "MAX_WORK", work)
    NumberReader().read(text)
    monkeypatch.setattr(parse, "MAX_WORK", work - 1)
    with pytest.raises(BadInput, match="operations"):
        NumberReader().read(text)
