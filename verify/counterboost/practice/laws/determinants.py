"""Characteristic polynomials of rational matrices whose rows have different denominators."""

from collections.abc import Iterator
from math import isqrt, lcm, prod

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat


def _primes() -> Iterator[int]:
    """Each fits in a machine word."""
    return (n for n in range(2**62 - 1, 0, -2) if fmpz(n).is_prime())


def characteristic_polynomial(matrix: fmpq_mat) -> list[fmpq]:
    """The coefficients of det(y − matrix), lowest first.

    FLINT brings all entries to one denominator. If each of n rows has its own, that makes every
    entry n times as long. Then we clear each row alone, and work modulo one prime at a time.
    """
    rows = matrix.tolist()
    scales = [lcm(*(int(entry.q) for entry in row)) for row in rows]
    if lcm(*scales).bit_length() <= 2 * max(scales).bit_length():
        return list(matrix.charpoly().coeffs())
    return _by_rows([[(x * scale).p for x in row] for row, scale in zip(rows, scales)], scales)


def _by_rows(rows: list[list[fmpz]], scales: list[int]) -> list[fmpq]:
    """For the matrix D⁻¹B, where D is diagonal: det(yD − B) has whole coefficients."""
    size, whole, leading = len(rows), fmpz_mat(rows), prod(scales)
    # By Hadamard's inequality on |y| = 1, which by Cauchy's bounds every coefficient.
    bound = prod(d + isqrt(int(sum(x * x for x in row))) + 1 for d, row in zip(scales, rows))
    residues, modulus, primes = [0] * (size + 1), 1, _primes()
    while modulus <= 2 * bound:
        if leading % (prime := next(primes)) == 0:
            continue
        inverse = nmod_mat(size, size, prime)
        for n, scale in enumerate(scales):
            inverse[n, n] = pow(scale, -1, prime)
        found = ((inverse * nmod_mat(whole, prime)).charpoly() * (leading % prime)).coeffs()
        step = pow(modulus, -1, prime)  # the Chinese remainder theorem, one prime at a time
        residues = [x + modulus * ((int(y) - x) * step % prime) for x, y in zip(residues, found)]
        modulus *= prime
    return [fmpq(x - modulus * (2 * x > modulus), leading) for x in residues]
