"""The running example of Section 5, replayed in sympy, beside the values that the paper prints."""

import sympy

import counterboost as cb

PRINTED = {
    1: "11.978 11.496 13.297 13.823",
    2: "12.310 11.828 13.629 13.823",
    3: "12.509 12.027 13.828 13.823",
    4: "12.569 12.087 13.888 13.823",
    5: "12.772 12.087 14.091 13.823",
    6: "12.828 12.087 14.147 13.823",
}

result = cb.replay(cb.example("paper-example"), numbers="sympy")
checks = {"the replay": result, "six more steps follow": result.step_count == len(PRINTED) + 6}

print("the dimensions are 1, ε, b₀(1) to b₀(4), and b*(1) to b*(4)")
for step, printed in zip(result.passed_steps(), PRINTED.values()):
    print(f"\nafter step {step.number}")
    for s, (boost, value) in enumerate(zip(step.after.boosts, printed.split()), start=1):
        exact = sympy.expand((boost.row() * step.after.basis.to_sympy())[0])
        print("".join(f"{x!s:>7}" for x in boost.row()), f"  b({s}) ≈ {exact.evalf(5)}")
        rounded = sympy.Rational(cb.floor(1000 * exact + sympy.S.Half), 1000)
        checks[f"b({s}) ≈ {value} after step {step.number}"] = rounded == sympy.Rational(value)

raise SystemExit(cb.conclude("the boosts are as printed, and six more steps follow", checks))
