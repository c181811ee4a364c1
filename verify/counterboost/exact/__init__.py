"""Numbers with a proved sign and floor, to and from sympy."""
