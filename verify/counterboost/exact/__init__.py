"""Numbers with a proved sign and floor, to and from sympy."""

from counterboost.exact import atom, ties

atom.Compared.order, atom.Compared.proved_equal = ties.order_if_bounded, ties.proved_equal
