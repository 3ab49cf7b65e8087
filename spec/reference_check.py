#!/usr/bin/env python3
"""A second checker for sharpbound certificates, as format.md and claims.md specify them.

It needs Python 3.9 or later and nothing else, and it decides with integers and fractions only.
The sections follow claims.md, whose last section proves the methods that are this file's own.
"""

from __future__ import annotations

import sys

# Before the imports that an older Python lacks: their failure exits with 1, which means "rejected".
if sys.version_info < (3, 9):  # noqa: UP036
    sys.stderr.write("reference_check.py needs Python 3.9 or later\n")
    sys.exit(2)

import argparse
import json
import os
import random
import signal
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial, reduce, total_ordering
from itertools import accumulate, combinations, count, islice, zip_longest
from math import acos, comb, degrees, isqrt, lcm
from operator import mul
from types import SimpleNamespace as Record
from typing import Any, NoReturn, Union

# The allowance for one file: a fixed part, and a part that grows with its size.
SECONDS, BYTES_PER_SECOND = 10, 2000
MEMORY, MEMORY_PER_BYTE = 2**30, 256

Rational = Union[int, Fraction]
Number = Union[int, Fraction, "Irrational"]
Dense = Sequence[Any]  # a polynomial in one variable: constant first, no zero at the end
Theorem = dict[str, object]  # the JSON keys of a verified claim


class Rejected(Exception):
    """The file is damaged, or its proof fails."""


class Declined(Exception):
    """There is no verdict."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Rejected(otherwise)


def limit(value: int, most: int, name: str) -> None:
    if value > most:
        raise Declined(f"{name} is {value}, past the limit of {most}")


# ---- Bytes (format.md, "Encoding" and "Types") ----


class Reader:
    def __init__(self, data: bytes, position: int) -> None:
        self.data, self.position = data, position
        self.version = 1  # the least that holds what has been read

    def expect(self, holds: bool, otherwise: str) -> None:
        if not holds:
            raise Rejected(f"{otherwise} at byte {self.position}")

    def take(self, length: int) -> bytes:
        self.expect(self.position + length <= len(self.data), "the file is cut short")
        self.position += length
        return self.data[self.position - length : self.position]

    def u8(self) -> int:
        return self.take(1)[0]

    def u64(self) -> int:
        first = self.u8()
        if first <= 250:
            return first
        self.expect(first <= 253, "a malformed integer")
        length, least = ((2, 251), (4, 2**16), (8, 2**32))[first - 251]
        value = int.from_bytes(self.take(length), "little")
        self.expect(value >= least, "an integer not in its shortest form")
        return value

    def u32(self) -> int:
        value = self.u64()
        self.expect(value < 2**32, "an integer too large for its type")
        return value

    def i32(self) -> int:
        return signed(self.u32())

    def natural(self) -> int:
        digits = self.take(self.u64())
        self.expect(not digits.endswith(b"\0"), "a number not in its shortest form")
        return int.from_bytes(digits, "little")

    def fraction(self) -> Rational:
        p, q = signed(self.natural()), self.natural() + 1
        value = quotient(p, q)
        self.expect(value.denominator == q, "a fraction not in lowest terms")
        return value


Decoder = Callable[[Reader], Any]


def signed(code: int) -> int:
    return -(code + 1) // 2 if code % 2 else code // 2


def quotient(p: int, q: int) -> Rational:
    """p/q, as an int where it can be: those are much faster."""
    return Fraction(p, q) if p % q else p // q


def many(item: Decoder) -> Decoder:
    return lambda reader: [item(reader) for _ in range(reader.u64())]


def parts(*items: Decoder) -> Decoder:
    return lambda reader: [item(reader) for item in items]


def record(**items: Decoder) -> Decoder:
    return lambda reader: Record(**{name: item(reader) for name, item in items.items()})


def choice(*alternatives: Decoder) -> Decoder:
    def decode(reader: Reader) -> tuple[int, Any]:
        tag = reader.u32()
        reader.expect(tag < len(alternatives), "an unknown tag")
        return tag, alternatives[tag](reader)

    return decode


def new(item: Decoder) -> Decoder:
    """An alternative of version 2."""

    def decode(reader: Reader) -> Any:
        reader.version = 2
        return item(reader)

    return decode


def option(item: Decoder) -> Decoder:
    tagged = choice(lambda _: None, item)
    return lambda reader: tagged(reader)[1]


U32, BYTES, ELEMENT = Reader.u32, many(Reader.u8), many(Reader.fraction)
ELEMENTS, TERMS = many(ELEMENT), many(parts(BYTES, ELEMENT))
FACTORED = record(b=many(many(parts(U32, ELEMENT))), x=many(ELEMENTS))
MATRICES = many(FACTORED)
THREE_POINT = record(matrices=MATRICES, squares=parts(*[parts(*[FACTORED] * 3)] * 5))
WITNESS = choice(FACTORED, many(BYTES))
CODE_BOUND = record(
    dim=U32,
    cos=ELEMENT,
    two_point=ELEMENTS,
    three_point=option(THREE_POINT),
    pair_squares=parts(FACTORED, FACTORED),
)
ENERGY_PROOF = record(constant=ELEMENT, three_point=THREE_POINT)
ENERGY_BOUND = record(
    constant=ELEMENT,
    two_point=ELEMENTS,
    three_point=option(parts(ELEMENTS, ENERGY_PROOF)),
    pair_squares=parts(FACTORED, FACTORED),
)
RIVALS = record(dim=U32, witness=WITNESS, rival=WITNESS, threshold=ELEMENT)
LIMIT = record(bound=CODE_BOUND, distribution=many(parts(ELEMENT, ELEMENT)), cutoff=U32)
SDP_POINT = record(x=ELEMENTS, slack=MATRICES)
CLAIM = choice(
    record(bound=CODE_BOUND, inner_products=option(ELEMENTS), witness=option(WITNESS)),
    record(dim=U32, points=Reader.u64, potential=ELEMENTS, proof=ENERGY_PROOF),
    record(
        costs=ELEMENTS,
        blocks=many(Reader.i32),
        entries=many(parts(parts(U32, U32, U32, U32), ELEMENT)),
        evidence=choice(parts(option(SDP_POINT), option(MATRICES)), MATRICES, SDP_POINT),
    ),
    record(
        variables=many(parts(Reader.u8, option(U32))),
        objective=TERMS,
        constraints=many(TERMS),
        lower=ELEMENT,
        squares=many(record(factors=many(U32), basis=many(BYTES), matrix=FACTORED)),
        point=option(ELEMENTS),
    ),
    record(
        dim=U32,
        witness=WITNESS,
        nodes=ELEMENTS,
        proofs=many(
            choice(lambda _: None, parts(ELEMENT, ENERGY_PROOF), new(parts(ELEMENT, ENERGY_BOUND)))
        ),
    ),
    RIVALS,
    LIMIT,
    new(
        record(
            dim=U32,
            points=Reader.u64,
            potential=ELEMENTS,
            riesz=U32,
            bound=ENERGY_BOUND,
            witness=option(WITNESS),
        )
    ),
    new(parts(RIVALS, U32)),
    new(LIMIT),
)
CERTIFICATE = parts(many(Reader.fraction), Reader.fraction, Reader.fraction, CLAIM)


# ---- Polynomials in one variable, over a field or, given m, over the integers modulo m ----


def trim(p: Iterable[Any], m: int = 0) -> Dense:
    result = [c % m for c in p] if m else list(p)
    while result and result[-1] == 0:
        result.pop()
    return result


def add(p: Dense, q: Dense, factor: int = 1, m: int = 0) -> Dense:
    return trim((a + factor * b for a, b in zip_longest(p, q, fillvalue=0)), m)


def times(p: Dense, q: Dense, m: int = 0) -> Dense:
    result = [0] * (len(p) + len(q))
    for i, a in enumerate(p):
        for j, b in enumerate(q):
            result[i + j] += a * b
    return trim(result, m)


def divide(p: Dense, q: Dense, m: int = 0) -> tuple[Dense, Dense]:
    """The quotient and the remainder."""
    rest, result = list(p), []
    unit = pow(q[-1], -1, m) if m else inverse(q[-1])
    while len(rest) >= len(q):
        c = rest.pop() * unit % m if m else rest.pop() * unit
        result.append(c)
        for i in range(1, len(q)):
            rest[-i] -= c * q[-1 - i]
    return result[::-1], trim(rest, m)


def derivative(p: Dense) -> Dense:
    return [k * c for k, c in enumerate(p)][1:]


def evaluate(p: Dense, x: Number) -> Number:
    value: Number = 0
    for c in reversed(p):
        value = value * x + c
    return value


def without_root(p: Dense, x: Number) -> Dense:
    while p and evaluate(p, x) == 0:
        p = divide(p, [-x, 1])[0]
    return p


def sturm_sequence(p: Dense) -> list[Dense]:
    sequence, q = [p], derivative(p)
    while q:
        sequence.append(times(q, [inverse(q[-1]) * (1 if q[-1] > 0 else -1)]))
        q = add([], divide(sequence[-2], sequence[-1])[1], -1)
    return sequence


def count_roots(p: Dense, low: Number, high: Number) -> int:
    """The number of distinct roots of p, which is not zero, in the closed interval."""
    if low > high:
        return 0
    at_ends = sum(evaluate(p, end) == 0 for end in {low, high})
    sequence = sturm_sequence(without_root(without_root(p, low), high))

    def changes(x: Number) -> int:
        signs = [value > 0 for value in (evaluate(q, x) for q in sequence) if value != 0]
        return sum(a != b for a, b in zip(signs, signs[1:]))

    return at_ends + changes(low) - changes(high)


# ---- Irreducibility ----


def power_modulo(base: Dense, exponent: int, f: Dense, p: int) -> Dense:
    result: Dense = [1]
    for bit in bin(exponent)[2:]:
        result = divide(times(times(result, result), base if bit == "1" else [1]), f, p)[1]
    return result


def gcd_modulo(f: Dense, g: Dense, p: int) -> Dense:
    while g:
        f, g = g, divide(f, g, p)[1]
    return times(f, [pow(f[-1], -1, p)], p)


def factors_modulo(f: Dense, p: int) -> Iterator[Dense]:
    """The irreducible factors of a monic square-free f modulo an odd prime (Cantor-Zassenhaus)."""
    generator = random.Random(0)  # it bears on the time only
    for d in range(1, len(f)):
        pending = [gcd_modulo(f, add(power_modulo([0, 1], p**d, f, p), [0, 1], -1, p), p)]
        f = divide(f, pending[0], p)[0]
        while pending:
            g = pending.pop()  # a product of factors of degree d
            if len(g) == d + 1:
                yield g
            elif len(g) > 1:
                h = power_modulo([generator.randrange(p) for _ in g], p**d // 2, g, p)
                h = gcd_modulo(g, add(h, [-1], 1, p), p)
                pending += [h, divide(g, h, p)[0]]


def lift(f: Dense, g: Dense, p: int, modulus: int) -> Dense:
    """Hensel's lift of an irreducible factor g of f from p to the modulus p^(2^k)."""
    m, s = p, power_modulo(divide(f, g, p)[0], p ** (len(g) - 1) - 2, g, p)  # s f/g = 1 modulo g
    while m < modulus:
        m *= m
        g = add(g, divide(times(s, divide(f, g, m)[1]), g, m)[1], 1, m)
        s = divide(times(s, add([2], times(s, divide(f, g, m)[0]), -1)), g, m)[1]
    return g


def is_irreducible(monic: Dense) -> bool:
    if len(monic) <= 2:
        return len(monic) == 2
    if len(sturm_sequence(monic)[-1]) > 1:  # a repeated factor
        return False
    f, lead = cleared(monic)
    primes = (p for p in count(3) if all(p % q for q in range(2, isqrt(p) + 1)) and lead % p)
    good = (p for p in primes if len(gcd_modulo(trim(f, p), trim(derivative(f), p), p)) == 1)
    trials = [(list(factors_modulo(gcd_modulo(trim(f, p), [], p), p)), p) for p in islice(good, 5)]
    factors, p = min(trials, key=lambda trial: len(trial[0]))
    if len(factors) == 1:
        return True
    bound, m = sum(map(abs, f)) << len(f), p  # Mignotte's bound on a factor that leads with `lead`
    while m <= bound << 32:  # the spare bits let the bound sift out false candidates
        m *= m
    factors = [lift(f, g, p, m) for g in factors]
    for size in range(1, len(factors) // 2 + 1):
        for subset in combinations(factors, size):
            g = [(c + bound) % m - bound for c in times(reduce(times, subset), [lead])]
            if max(g) <= bound and not divide(f, g)[1]:
                return False
    return True


# ---- The field ----


def limit_bits(values: Iterable[Rational], most: int) -> None:
    for c in values:
        limit((abs(c.numerator) | c.denominator).bit_length(), most, "the bit length of a number")


class Field:
    """Q(a), for the one root a of an irreducible polynomial in [low, high]."""

    def __init__(self, coefficients: list[Rational], low: Rational, high: Rational) -> None:
        self.degree, self.low, self.high = len(coefficients), low, high
        self.polynomial = [*coefficients, 1]
        limit(self.degree, 20, "the degree of the field")
        limit_bits(coefficients, 4096)
        require(is_irreducible(self.polynomial), "the field's polynomial is not irreducible")
        limit_bits([low, high], 4096)
        roots = count_roots(self.polynomial, low, high)
        require(roots == 1, f"the field's interval holds {roots} roots")
        self.bits, self.below, self.above = 0, floor(low), floor(high) + 1

    def read(self, element: list[Rational]) -> Number:
        require(len(element) <= self.degree, "a number has too many coefficients for the field")
        require(not element or element[-1] != 0, "a number ends in a zero coefficient")
        limit_bits(element, 2**20)
        return self.number(element)

    def read_all(self, elements: Iterable[list[Rational]]) -> list[Number]:
        return [self.read(element) for element in elements]

    def number(self, reduced: Dense) -> Number:
        return Irrational(self, tuple(reduced)) if len(reduced) > 1 else sum(reduced)

    def root(self, bits: int) -> int:
        """The floor of a 2^bits, by bisection. Only for an irrational a."""
        if bits > self.bits:
            more, self.bits = bits - self.bits, bits
            self.below, self.above = self.below << more, self.above << more
            f = [c << bits * (self.degree - k) for k, c in enumerate(cleared(self.polynomial)[0])]
            low, high = floor(self.low, bits), floor(self.high, bits)
            rising = evaluate(self.polynomial, self.low) < 0
            guess = self.below
            while self.above - self.below > 1:
                middle = (self.below + self.above) // 2
                guess = guess if self.below <= guess <= self.above else middle
                guess -= floor(evaluate(f, guess)) // (floor(evaluate(derivative(f), guess)) or 1)
                for t in (middle, guess - 1, guess + 1):  # Newton's guess only picks where to cut
                    if t <= low or (t <= high and (evaluate(f, t) < 0) == rising):
                        self.below = max(self.below, t)
                    else:
                        self.above = min(self.above, t)
        return self.below >> (self.bits - bits)


@total_ordering
@dataclass(frozen=True)
class Irrational:
    """A number of the field outside Q. A rational number is always an int or a Fraction."""

    field: Field
    coefficients: tuple[Rational, ...]

    def __add__(self, other: Number) -> Number:
        return self.field.number(add(self.coefficients, coefficients_of(other)))

    def __mul__(self, other: Number) -> Number:
        product = times(self.coefficients, coefficients_of(other))
        return self.field.number(divide(product, self.field.polynomial)[1])

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Number:
        return self * -1

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __lt__(self, other: Number) -> bool:
        return floor(self - other) < 0


def coefficients_of(x: Number) -> Dense:
    return x.coefficients if isinstance(x, Irrational) else [x]


def cleared(values: Sequence[Number]) -> tuple[list[Any], int]:
    """The values times their least common denominator, and that denominator."""
    d = lcm(*{c.denominator for x in values for c in coefficients_of(x)})

    def scaled(x: Number) -> Number:
        if isinstance(x, Irrational):
            return x.field.number([scaled(c) for c in x.coefficients])
        return x.numerator * (d // x.denominator)

    return [scaled(x) for x in values], d


def inverse(x: Number) -> Number:
    if not isinstance(x, Irrational):
        return quotient(x.denominator, x.numerator)
    start: list[Dense] = [x.field.polynomial, [], x.coefficients, [1]]
    r0, s0, r1, s1 = start
    while len(r1) > 1:  # Euclid's algorithm, with s x = r in the field
        q, r = divide(r0, r1)
        unit = [inverse(r[-1])]
        r0, s0, r1, s1 = r1, s1, times(r, unit), times(add(s0, times(q, s1), -1), unit)
    return x.field.number(s1)


def floor(x: Number, shift: int = 0) -> int:
    """The floor of x 2^shift, exactly."""
    up, down = max(shift, 0), max(-shift, 0)
    if not isinstance(x, Irrational):
        return (x.numerator << up) // x.denominator >> down
    numerators, d = cleared(x.coefficients)
    bits = 64
    while True:  # it ends, as x 2^shift is not an integer
        a, low, high = x.field.root(bits), 0, 0
        for c in reversed(numerators):  # Horner's rule on intervals, in units of 2^-bits
            ends = low * a, low * (a + 1), high * a, high * (a + 1)
            low, high = (min(ends) >> bits) + (c << bits), (max(ends) >> bits) + 1 + (c << bits)
        low, high = ((end << up) // d >> (bits + down) for end in (low, high))
        if low == high:
            return low
        bits *= 2


def magnitude(x: Number) -> int:
    """The e with 2^(e-1) <= x < 2^e, for a positive x."""
    shift = 0
    while floor(x, shift) == 0:
        shift = 2 * shift + 32
    return floor(x, shift).bit_length() - shift


# ---- Matrices ----


def cholesky_ends(a: list[list[int]], shift: int) -> bool:
    """Whether the integer Cholesky factorisation of a + shift I meets only positive pivots."""
    factor: list[list[int]] = []
    for entries in a:
        row: list[int] = []
        for entry, earlier in zip(entries, factor):
            row.append((entry - sum(map(mul, row, earlier))) // earlier[-1])
        pivot = entries[-1] + shift - sum(map(mul, row, row))
        if pivot <= 0:
            return False
        factor.append([*row, isqrt(pivot)])
    return True


def is_positive_definite(x: list[list[Number]]) -> bool:
    """X is given as its lower triangle. The proof is in claims.md, "The second checker"."""
    if any(row[-1] <= 0 for row in x):
        return False
    e = [(magnitude(row[-1]) + 1) // 2 for row in x]
    for p in (32 << k for k in range(10)):
        a = [[floor(c, 2 * p - e[i] - e[j]) for j, c in enumerate(row)] for i, row in enumerate(x)]
        margin = (len(x) + 2) << (p + 1)
        if cholesky_ends(a, -margin):
            return True
        if not cholesky_ends(a, margin):
            return False
    while x and x[0][0] > 0:  # exact elimination, to reject a singular X
        unit = inverse(x[0][0])
        column = [row[0] * unit for row in x[1:]]
        x = [[c - row[0] * m for c, m in zip(row[1:], column)] for row in x[1:]]
    if x:
        return False
    raise Declined("a matrix is too close to singular for 16384 bits of precision")


def check_matrix(field: Field, matrix: Record, name: str) -> Iterator[tuple[int, int, Number]]:
    """Checks X at once. Then yields (i, j, M_ij) for j <= i, leaving out the empty rows of B."""
    r = len(matrix.x)
    limit(max(len(matrix.b), r), 8192, f"the size of {name}")
    x, b = [], []
    for i, row in enumerate(matrix.x):
        require(len(row) == i + 1, f"{name}: row {i} of X has the wrong length")
        x.append(field.read_all(row))
    for i, row in enumerate(matrix.b):
        columns = [column for column, _ in row]
        require(ascends([*columns, r]), f"{name}: row {i} of B has a column out of place")
        if row:
            b.append((i, columns, *cleared(field.read_all(value for _, value in row))))
    require(is_positive_definite(x), f"{name}: X is not positive definite")

    def dot(sparse: tuple[int, list[int], list[Any], int], dense: tuple[list[Any], int]) -> Number:
        (_, columns, values, d), (vector, e) = sparse, dense
        total: Number = sum(map(mul, values, map(vector.__getitem__, columns)))
        return quotient(total, d * e) if isinstance(total, int) else total * Fraction(1, d * e)

    def entries() -> Iterator[tuple[int, int, Number]]:
        full = [cleared(x[i] + [x[j][i] for j in range(i + 1, r)]) for i in range(r)]
        for k, left in enumerate(b):
            product = cleared([dot(left, column) for column in full])
            yield from ((left[0], right[0], dot(right, product)) for right in b[: k + 1])

    return entries()


def ascends(items: Sequence[Any]) -> bool:
    return all(a < b for a, b in zip(items, items[1:]))


# ---- Polynomials in several variables ----

# The monomial with exponents a, b, c, ... is the integer a + b BASE + c BASE^2 + ..., so that
# monomials multiply by addition. No exponent gets near BASE: a file has at most 2^32 factors.
BASE = 10**15


def monomial(exponents: Iterable[int]) -> int:
    return sum(e * BASE**i for i, e in enumerate(exponents))


def exponents_of(key: int, variables: int) -> list[int]:
    return [key // BASE**i % BASE for i in range(variables)]


class Poly:
    """A sum of terms (monomial, coefficient). In arithmetic, a number goes on the right."""

    def __init__(self, terms: Iterable[tuple[int, Number]] = ()) -> None:
        sums: dict[int, Number] = {}
        for key, c in terms:
            sums[key] = sums[key] + c if key in sums else c
        self.terms = [(key, c) for key, c in sums.items() if c != 0]

    def __add__(self, other: Poly | Number) -> Poly:
        return Poly(self.terms + (other.terms if isinstance(other, Poly) else [(0, other)]))

    def __sub__(self, other: Poly | Number) -> Poly:
        return self + other * -1

    def __mul__(self, other: Poly | Number) -> Poly:
        terms = other.terms if isinstance(other, Poly) else [(0, other)]
        return Poly((i + j, a * b) for i, a in self.terms for j, b in terms)

    def __pow__(self, exponent: int) -> Poly:
        return reduce(mul, [self] * exponent, Poly([(0, 1)]))

    def dense(self) -> Dense:
        """The coefficients of a polynomial in the first variable alone."""
        terms = dict(self.terms)
        return [terms.get(k, 0) for k in range(max(terms, default=-1) + 1)]


# U, V and T also serve as e1, e2 and e3 in what `sym` returns.
ONE, U, V, T = (Poly([(key, 1)]) for key in (0, 1, BASE, BASE**2))
GENERATORS = (
    [ONE],
    [(U - V) * (V - T) * (U - T)],
    [U * 2 - V - T, V * T * 2 - U * T - U * V],
)


def gegenbauer(n: int, x: Poly = U, w: Poly = ONE) -> Iterator[Poly]:
    """G_0, G_1, ... without end."""
    before, last = ONE, x
    yield before
    for k in count(2):
        yield last
        step = x * (2 * k + n - 4) * last - w * (k - 1) * before
        before, last = last, step * Fraction(1, k + n - 3)


@cache
def power_sum(k: int) -> Poly:
    if k < 3:
        return (ONE * 3, U, U * U - V * 2)[k]
    return U * power_sum(k - 1) - V * power_sum(k - 2) + T * power_sum(k - 3)


def sym(f: Poly) -> Poly:
    """The mean of f over the six orders of u, v, t, as a polynomial in e1, e2, e3."""
    orbits = Poly((monomial(sorted(exponents_of(key, 3))), c) for key, c in f.terms)

    @cache
    def six_pairs(a: int, b: int) -> Poly:
        return power_sum(a) * power_sum(b) - power_sum(a + b)

    def terms() -> Iterator[tuple[int, Number]]:
        for key, coefficient in orbits.terms:
            c, a, b = exponents_of(key, 3)
            yield from (
                (m + c * BASE**2, coefficient * n) for m, n in six_pairs(a - c, b - c).terms
            )

    return Poly(terms()) * Fraction(1, 6)


def pairs(f: Poly) -> Poly:
    terms = ((exponents_of(key, 3), c) for key, c in f.terms)
    return Poly((sum(exponents) - e, c) for exponents, c in terms for e in exponents)


def invariant_monomials() -> Iterator[int]:
    for degree in count():
        for c in range(degree // 3 + 1):
            for b in range((degree - 3 * c) // 2 + 1):
                yield monomial([degree - 3 * c - 2 * b, b, c])


# ---- Sums of squares ----


def square(entries: Iterable[tuple[int, int, Number]], basis: Sequence[int]) -> Poly:
    """The sum of M_ij w_i w_j, from the lower triangle of M and the monomials w."""
    return Poly((basis[i] + basis[j], c if i == j else 2 * c) for i, j, c in entries)


def check_pairs(field: Field, g: Poly, cos: Number, squares: list[Record]) -> None:
    for i, weight in enumerate([ONE, (U + 1) * (U - cos) * -1]):
        size = len(squares[i].b)
        limit(2 * (size - 1), 256, f"the degree of h_{i}")
        g += weight * square(check_matrix(field, squares[i], f"h_{i}"), range(size))
    require(not g.terms, "the identity on pairs fails")


def two_point_function(field: Field, n: int, stored: list[Any]) -> tuple[Poly, Number]:
    """A, and A(1)."""
    limit(len(stored), 256, "the two-point degree")
    a = [0, *field.read_all(stored)]
    require(all(c >= 0 for c in a), "a two-point coefficient is negative")
    return sum((p * c for c, p in zip(a, gegenbauer(n))), Poly()), sum(a)


def three_point_function(field: Field, n: int, matrices: list[Record]) -> Poly:
    require(n >= 3, "a three-point function needs dimension 3 or more")
    degree = max((k + max(len(m.b), 1) - 1 for k, m in enumerate(matrices)), default=0)
    limit(degree, 48, "the three-point degree")
    forms = [
        Poly((key, c) for i, j, c in entries for key in {i + j * BASE, j + i * BASE})
        for entries in [check_matrix(field, m, f"F_{k}") for k, m in enumerate(matrices)]
    ]
    while forms and not forms[-1].terms:
        forms.pop()
    kernels = gegenbauer(n - 1, T - U * V, (U * U - 1) * (V * V - 1))
    return sum(map(mul, forms, kernels), Poly())


def check_triples(field: Field, phi: Poly, cos: Number, squares: list[list[Record]]) -> None:
    pu, pv, pt = ((x + 1) * (x - cos) * -1 for x in (U, V, T))
    gram = U * V * T * 2 - U * U - V * V - T * T + 1
    weights = [ONE, pu + pv + pt, pu * pv + pv * pt + pu * pt, pu * pv * pt, gram]
    total = Poly()
    for k, weight in enumerate(weights):
        for kind, block, gamma in zip(
            ("trivial", "alternating", "standard"), squares[k], GENERATORS
        ):
            entries = list(check_matrix(field, block, f"the {kind} block of q_{k}"))
            nu, monomials = len(gamma), list(islice(invariant_monomials(), len(block.b)))
            basis = [monomials[j // nu] for j in range(len(block.b))]
            for a in range(nu):
                for b in range(nu):
                    part = ((i, j, c) for i, j, c in entries if (i % nu, j % nu) == (a, b))
                    total += square(part, basis) * sym(weight * gamma[a] * gamma[b])
    require(not (total + sym(phi)).terms, "the identity on triples fails")


# ---- Witnesses ----


def kerdock_distribution(n: int, vectors: list[list[int]]) -> tuple[int, Counter[Number]]:
    b = len(vectors)
    limit(max(n, b), 8192, "the size of a Kerdock witness")
    require(n in [4**k for k in range(7)], "the dimension of a Kerdock witness is not a power of 4")
    require(all(8 * len(v) == n for v in vectors), "a sign vector has the wrong length")
    # An integer holds n lanes of 16 bits, and each step of the Walsh-Hadamard transform works on
    # them all. After step h, a lane counts where 2h signs differ from a row of H of that length.
    spread = [sum((v[i // 8] >> i % 8 & 1) << 16 * i for i in range(n)) for v in vectors]
    halves = [1 << k for k in range(n.bit_length() - 1)]
    units = [sum(1 << 16 * i for i in range(n) if not i & h) for h in halves]
    steps = [(16 * h, ones * 0xFFFF, ones * h) for h, ones in zip(halves, units)]
    distances: Counter[int] = Counter()
    for first, second in combinations(spread, 2):
        lanes = first ^ second
        for shift, mask, full in steps:
            left, right = lanes & mask, lanes >> shift & mask
            lanes = left + right + (left + full - right << shift)
        distances.update(memoryview(lanes.to_bytes(2 * n, sys.byteorder)).cast("H"))
    points = 2 * n * (b + 1)
    counts: Counter[Number] = Counter({-1: points, 0: points * (2 * n - 2)})
    for sign in (1, -1):
        counts[Fraction(sign, isqrt(n))] += 4 * n * n * b
        for distance, times_seen in distances.items():
            counts[Fraction(sign * (n - 2 * distance), n)] += 4 * n * times_seen
    return points, +counts


def check_witness(field: Field, n: int, witness: tuple[int, Any]) -> tuple[int, Counter[Number]]:
    """The number of points, and the number of ordered pairs at each inner product."""
    is_kerdock, data = witness
    if is_kerdock:
        points, counts = kerdock_distribution(n, data)
    else:
        require(len(data.x) <= n, "the witness's X is larger than the dimension")
        points, counts = len(data.b), Counter()
        entries = check_matrix(field, data, "the witness")
        require(all(data.b), "a point of the witness is zero")
        for i, j, t in entries:
            if i == j:
                require(t == 1, f"point {i} of the witness is not a unit vector")
            else:
                counts[t] += 2
    require(points >= 2, "the witness has fewer than 2 points")
    require(1 not in counts, "the witness repeats a point")
    return points, counts


def energy(weights: Iterable[tuple[Number, Number]], potential: Poly) -> Number:
    f = potential.dense()
    return sum(w * evaluate(f, t) for t, w in weights)


# ---- Text (format.md, "Text") ----


def sum_text(terms: Iterable[tuple[Number, str]]) -> str:
    def term(c: Number, name: str) -> str:
        if not name:
            return f"+{stated(c)}"
        if isinstance(c, Irrational):
            return f"+({stated(c)})*{name}"
        return f"+{name}" if c == 1 else f"-{name}" if c == -1 else f"+{c}*{name}"

    text = "".join(term(c, name) for c, name in terms if c != 0)
    return text.replace("+-", "-").removeprefix("+") or "0"


def polynomial_text(p: Poly, names: Sequence[str]) -> str:
    terms = sorted(((exponents_of(key, len(names)), c) for key, c in p.terms), reverse=True)
    return sum_text(
        (c, "*".join(x if e == 1 else f"{x}^{e}" for x, e in zip(names, exponents) if e))
        for exponents, c in terms
    )


def stated(x: Number) -> str:
    if not isinstance(x, Irrational):
        return str(x)
    field, (n, d) = x.field, cleared(x.coefficients)
    over = "{}" if d == 1 else f"({{}})/{d}" if any(n[:-1]) else f"{{}}/{d}"
    if field.polynomial[1:] == [0, 1] and field.low >= 0:
        terms = [(n[1], f"sqrt({-field.polynomial[0]})"), (n[0], "")]
        return over.format(sum_text(terms[::-1] if n[1] < 0 <= n[0] else terms))
    return over.format(polynomial_text(Poly(enumerate(n)), ["alpha"]))


def root_text(field: Field) -> str:
    monic = polynomial_text(Poly(enumerate(field.polynomial)), "x")
    return f"root({monic}, {field.low}, {field.high})"


def exact(x: Number) -> str:
    text = stated(x)
    if isinstance(x, Irrational) and "alpha" in text:
        return f"({text.replace('alpha', 'a')} where a = {root_text(x.field)})"
    return text


def places_text(units: int, places: int) -> str:
    whole, part = divmod(abs(units), 10**places)
    return f"{'-' if units < 0 else ''}{whole}.{part:0{places}}".rstrip("0").rstrip(".")


def decimal(x: Number, up: bool) -> str:
    return places_text(-floor(-x * 10**20) if up else floor(x * 10**20), 20)


def approximation(x: Number) -> str:
    places = 10
    while (units := floor(x * 10**places + Fraction(1, 2))) == 0:
        places *= 2
    return places_text(units, places)


def shown(x: Number) -> str:
    return stated(x) + (f" (about {approximation(x)})" if isinstance(x, Irrational) else "")


def is_exactly(x: Number) -> str:
    about = f", about {approximation(x)}," if isinstance(x, Irrational) else ""
    return f"{about} is exactly {stated(x)}"


def as_cosine(x: Number) -> str:
    about = f"about {approximation(x)}, " if isinstance(x, Irrational) else ""
    angle = f"{degrees(acos(float(decimal(x, up=False)))):.4f}".rstrip("0").rstrip(".")
    return f"{stated(x)} ({about}an angle of about {angle} degrees)"


def brief(x: Number, up: bool) -> str:
    return shown(x) if len(exact(x)) <= 20 else decimal(x, up)


def in_words(items: Iterable[str]) -> str:
    words = list(items)
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def bound_keys(key: str, x: Number | None, up: bool) -> Theorem:
    if x is None:
        return {key: None, f"{key}_decimal": None}
    return {key: exact(x), f"{key}_decimal": decimal(x, up)}


def bracket(lower: Number | None, upper: Number | None) -> tuple[str, Theorem]:
    keys = bound_keys("lower", lower, up=False) | bound_keys("upper", upper, up=True)
    keys |= {"exact": lower is not None and lower == upper, "infeasible": None}
    sides = [] if lower is None else [f"at least {brief(lower, up=False)}"]
    sides += [] if upper is None else [f"at most {brief(upper, up=True)}"]
    if lower is not None and lower == upper:
        return is_exactly(lower), keys
    return " is " + " and ".join(sides), keys


# ---- The claims ----


def check_code_bound(field: Field, bound: Record) -> tuple[Number, Number, Poly]:
    """Returns cos, the bound and g."""
    n, cos = bound.dim, field.read(bound.cos)
    require(n >= 2, "the dimension is below 2")
    require(-1 < cos < 1, "cos is not strictly between -1 and 1")
    a, a_at_1 = two_point_function(field, n, bound.two_point)
    f = Poly()
    if bound.three_point is not None:
        f = three_point_function(field, n, bound.three_point.matrices)
        check_triples(field, f, cos, bound.three_point.squares)
    g = a + pairs(f) + 1
    check_pairs(field, g, cos, bound.pair_squares)
    return cos, 1 + a_at_1 + sum(c for _, c in f.terms), g


def check_code(field: Field, claim: Record) -> Theorem:
    cos, beta, g = check_code_bound(field, claim.bound)
    dim, n, roots = claim.bound.dim, floor(beta), None
    sharp = beta == n and n >= 2
    if claim.inner_products is not None or claim.witness is not None:
        require(sharp, "the bound is not an integer of 2 or more")
    if claim.inner_products is not None:
        listed, rest = field.read_all(claim.inner_products), g.dense()
        require(ascends(listed), "the inner products do not ascend")
        for i, t in enumerate(listed):
            is_root = -1 <= t <= cos and evaluate(rest, t) == 0
            require(is_root, f"inner product {i} is not a root of g in [-1, cos]")
            rest = without_root(rest, t)
        require(count_roots(rest, -1, cos) == 0, "g has a root in [-1, cos] that is not listed")
        roots = [exact(t) for t in listed]
    if claim.witness is not None:
        points, counts = check_witness(field, dim, claim.witness)
        require(all(t <= cos for t in counts), "the witness has an inner product above cos")
        require(points == beta, f"the witness has {points} points, which is not the bound")

    text = f"A code in R^{dim} with inner products at most {as_cosine(cos)} has at most {n} points"
    if roots is None:
        text += f" (the bound is {brief(beta, up=True)})."
    elif roots:
        text += f", and one with {n} has only the inner products {in_words(map(shown, listed))}."
    else:
        text += f", and none has {n}."
    meaning = f"no {n} points have all inner products below {stated(cos)}."
    if claim.witness is not None:
        text += f" The {n}-point code in this certificate is optimal: {meaning}"
    elif sharp and roots != []:
        text += f" Such a code with {n} points is optimal if it exists: {meaning}"
    return bound_keys("bound", beta, up=True) | {
        "statement": text,
        "dim": dim,
        "cos": exact(cos),
        "max_points": n if n < 2**53 else str(n),
        "inner_products": roots,
        "optimal": claim.witness is not None,
    }


def check_energy_proof(field: Field, dim: int, n: int, psi: Poly, proof: Record) -> Number:
    require(n >= 3, "an energy bound needs 3 points or more")
    c = field.read(proof.constant)
    f = three_point_function(field, dim, proof.three_point.matrices)
    check_triples(field, f * (n - 2) + pairs(f) + c - psi, 1, proof.three_point.squares)
    return n * ((n - 1) * c - sum(value for _, value in f.terms))


def read_potential(field: Field, coefficients: list[Any]) -> Poly:
    limit(len(coefficients) - 1, 256, "the degree of the potential")
    return Poly(enumerate(field.read_all(coefficients)))


def energy_theorem(claim: Record, p: Poly, s: int, beta: Number, met_at: list[Number]) -> Theorem:
    """`met_at` has the inner products of a witness, if there is one."""
    if s == 0:
        text = (
            f"unit vectors in R^{claim.dim}, the sum of f(x) = {polynomial_text(p, 'x')} over "
            "the inner products x of their ordered pairs (i, j) with i != j"
        )
    else:
        text = (
            f"distinct unit vectors in R^{claim.dim}, the sum of "
            f"1/|x-y|{'' if s == 1 else f'^{s}'} over their ordered pairs (x, y)"
        )
    text = f"For any {claim.points} {text} is at least {brief(beta, up=False)}."
    if met_at:
        text += (
            f" The {claim.points}-point code in this certificate, with inner products "
            f"{in_words(map(shown, met_at))}, is optimal: its energy{is_exactly(beta)}."
        )
    keys = bound_keys("bound", beta, up=False) | {"optimal": bool(met_at)}
    return keys | {"statement": text, "dim": claim.dim, "points": claim.points}


def check_energy(field: Field, claim: Record) -> Theorem:
    psi = read_potential(field, claim.potential)
    beta = check_energy_proof(field, claim.dim, claim.points, psi, claim.proof)
    return energy_theorem(claim, psi, 0, beta, [])


def check_energy_bound(
    field: Field, dim: int, n: int, p: Poly, s: int, bound: Record
) -> tuple[Number, Poly]:
    """Returns the bound and h."""
    require(dim >= 2 and n >= 2, "the dimension or the number of points is below 2")
    c = field.read(bound.constant)
    a, a_at_1 = two_point_function(field, dim, bound.two_point)
    h, beta = a + c, n * ((n - 1) * c - a_at_1)
    if bound.three_point is not None:
        rho = read_potential(field, bound.three_point[0])
        h, beta = h + rho, beta + check_energy_proof(field, dim, n, rho, bound.three_point[1])
    if s % 2 == 0:
        g = (U * -2 + 2) ** (s // 2) * h - p
    else:
        r, g = U + 1, Poly()
        for coefficient in reversed(h.dense()):
            g = g * (r * r * Fraction(-1, 2) + 1) + coefficient
        g = r**s * g - 1
    check_pairs(field, g, 1, bound.pair_squares)
    return beta, h


def check_least_energy(field: Field, claim: Record) -> Theorem:
    p, s = read_potential(field, claim.potential), claim.riesz
    limit(s, 256, "the Riesz exponent")
    require(s == 0 or p.terms == ONE.terms, "a Riesz potential has a polynomial other than 1")
    beta, h = check_energy_bound(field, claim.dim, claim.points, p, s, claim.bound)
    if claim.witness is None:
        return energy_theorem(claim, p, s, beta, [])
    points, counts = check_witness(field, claim.dim, claim.witness)
    require(points == claim.points, f"the witness has {points} points")
    for t in counts:
        below, above = evaluate(h.dense(), t), evaluate(p.dense(), t)
        squares_agree = reduce(mul, [2 - 2 * t] * s, below * below) == above * above
        require(squares_agree and below * above >= 0, "h misses the potential on the witness")
    require(energy(counts.items(), h) == beta, "the witness misses the bound")
    return energy_theorem(claim, p, s, beta, sorted(counts))


def check_sdp(field: Field, claim: Record) -> Theorem:
    m, blocks = len(claim.costs), claim.blocks
    require(0 not in blocks, "a block has size 0")
    require(ascends([position for position, _ in claim.entries]), "the entries do not ascend")
    first_cone = [0, *accumulate(1 if size > 0 else -size for size in blocks)]
    entries = []  # k, the place (cone, i, j) with j <= i, and the value
    for position, value in claim.entries:
        k, block, row, column = position
        inside = k <= m and block < len(blocks) and row <= column < abs(blocks[block])
        require(inside and (blocks[block] > 0 or row == column), f"entry {position} is misplaced")
        cone = first_cone[block]
        place = (cone, column, row) if blocks[block] > 0 else (cone + row, 0, 0)
        entries.append((k, place, field.read(value)))
    costs = field.read_all(claim.costs)

    def cones(matrices: list[Record], name: str) -> dict[tuple[int, int, int], Number]:
        require(len(matrices) == first_cone[-1], f"{name} does not have one matrix for each cone")
        sizes = [s for size in blocks for s in ([size] if size > 0 else [1] * -size)]
        require([len(matrix.b) for matrix in matrices] == sizes, f"{name} has a wrong size")
        checked = [check_matrix(field, a, f"cone {k} of {name}") for k, a in enumerate(matrices)]
        return {(k, i, j): c for k, matrix in enumerate(checked) for i, j, c in matrix if c != 0}

    def primal_value(point: Record, scale: int) -> Number:
        require(len(point.x) == m, "x has the wrong length")
        x = [-scale, *field.read_all(point.x)]
        slack = cones(point.slack, "the slack")
        for k, place, value in entries:
            slack[place] = slack.get(place, 0) - x[k] * value
        require(all(c == 0 for c in slack.values()), "the slack does not match x")
        return sum(a * b for a, b in zip(costs, x[1:]))

    def dual_value(matrices: list[Record], scale: int) -> Number:
        y = cones(matrices, "Y")
        products: list[Number] = [0] * (m + 1)
        for k, place, value in entries:
            products[k] += value * y.get(place, 0) * (1 if place[1] == place[2] else 2)
        for i, cost in enumerate(costs, 1):
            require(products[i] == scale * cost, f"Y fails constraint {i}")
        return products[0]

    (kind, evidence), lower, upper = claim.evidence, None, None
    if kind == 0:
        require(evidence != [None, None], "there is neither x nor Y")
        upper = None if evidence[0] is None else primal_value(evidence[0], 1)
        lower = None if evidence[1] is None else dual_value(evidence[1], 1)
    elif kind == 1:
        require(dual_value(evidence, 0) > 0, "<F_0, Y> is not positive")
    else:
        require(primal_value(evidence, 0) < 0, "the cost of x is not negative")
    value, keys = bracket(lower, upper)
    conclusion = (f"the optimal value{value}", "no x is feasible", "no Y is feasible")[kind]
    program = f"semidefinite program (m = {m}, blocks: {len(blocks)})"
    text = f"In this certificate's {program}, {conclusion}."
    return keys | {"statement": text, "infeasible": (None, "primal", "dual")[kind]}


def check_minimum(field: Field, claim: Record) -> Theorem:
    limit(len(claim.variables), 64, "the number of variables")
    require(all(bytes([c]).isalpha() for c, _ in claim.variables), "a variable is not a letter")
    names = [chr(c) + ("" if number is None else str(number)) for c, number in claim.variables]
    require(len(set(names)) == len(names), "two variables have the same name")

    def key(exponents: list[int]) -> int:
        require(len(exponents) == len(names), "a monomial has the wrong number of exponents")
        return monomial(exponents)

    f, *constraints = (
        Poly((key(exponents), field.read(c)) for exponents, c in terms)
        for terms in [claim.objective, *claim.constraints]
    )
    lower, upper = field.read(claim.lower), None
    point: list[Number] = []
    rest = f - lower
    for k, part in enumerate(claim.squares):
        require(len(part.basis) == len(part.matrix.b), f"square {k} has a basis of the wrong size")
        basis = [key(exponents) for exponents in part.basis]
        entries = check_matrix(field, part.matrix, f"square {k}")
        require(
            all(i < len(constraints) for i in part.factors), f"square {k} has an unknown factor"
        )
        rest -= reduce(mul, (constraints[i] for i in part.factors), square(entries, basis))
    require(not rest.terms, "the objective less the bound is not the sum of the squares")

    def at_point(p: Poly) -> Number:
        powers = ((c, zip(point, exponents_of(key, len(point)))) for key, c in p.terms)
        return sum(reduce(mul, (x for x, e in xs for _ in range(e)), c) for c, xs in powers)

    if claim.point is not None:
        require(len(claim.point) == len(names), "the point has the wrong number of coordinates")
        point = field.read_all(claim.point)
        require(all(at_point(g) >= 0 for g in constraints), "the point is outside the domain")
        upper = at_point(f)
    value, keys = bracket(lower, upper)
    text = f"The infimum of {polynomial_text(f, names)} over all real points"
    if constraints:
        text += " with " + in_words(f"{polynomial_text(g, names)} >= 0" for g in constraints)
    if keys["exact"] and names:
        value += f", attained at ({', '.join(names)}) = ({', '.join(map(shown, point))})"
    return keys | {"statement": f"{text}{value}."}


def check_universal(field: Field, claim: Record) -> Theorem:
    dim, m = claim.dim, len(claim.nodes)
    require(dim >= 2, "the dimension is below 2")
    limit(m, 256, "the number of nodes")
    n, counts = check_witness(field, dim, claim.witness)
    nodes = field.read_all(claim.nodes)
    require(nodes == sorted(nodes), "the nodes do not ascend")
    distinct = Counter(nodes)
    require(all(-1 <= t < 1 for t in distinct), "a node is outside [-1, 1)")
    require(all(t == -1 or k % 2 == 0 for t, k in distinct.items()), "a node is not doubled")
    require(all(t in distinct for t in counts), "an inner product of the witness is not a node")
    require(len(claim.proofs) == m, "there is not one proof for each node")
    products = list(accumulate((U - t for t in nodes), mul, initial=ONE))
    basis = list(islice(gegenbauer(dim), m + 1))
    strength = next((k for k in range(m) if n + energy(counts.items(), basis[k + 1]) != 0), m)
    s = 0
    for j, (kind, proof) in enumerate(claim.proofs):
        lowering = field.read(proof[0]) if kind else 0
        require(lowering >= 0, f"product {j}: the lowering is negative")
        psi = products[j] - products[m] * lowering
        if kind:
            if kind == 1:
                beta = check_energy_proof(field, dim, n, psi, proof[1])
            else:
                beta, _ = check_energy_bound(field, dim, n, psi, 0, proof[1])
            require(
                beta == energy(counts.items(), psi), f"product {j}: the witness misses the bound"
            )
        else:
            require(j <= strength, f"product {j}: the witness is only a {strength}-design")
            while (k := len(psi.dense()) - 1) >= 1:
                b = psi.dense()[k] * inverse(basis[k].dense()[k])
                require(b >= 0, f"product {j}: the coefficient of P_{k} is negative")
                psi -= basis[k] * b
        s = j if lowering == 0 else s
    text = (
        f"The {n}-point code in R^{dim} in this certificate, a spherical {strength}-design, is "
        f"universally optimal. Unless the potential is a polynomial of degree at most {s}, every "
        f"minimiser has only the inner products {in_words(map(shown, distinct))}."
    )
    return {"statement": text, "dim": dim, "points": n}


def log_series(top: int, bottom: int, p: int) -> int:
    """2^p log(top/bottom) to within 3p, for a ratio in [1, 2] and p >= 128."""
    term = ((top - bottom) << p) // (top + bottom)
    ratio, total, k = term * term >> p, 0, 1
    while term:
        total, term, k = total + term // k, term * ratio >> p, k + 2
    return 2 * total


def energy_is_above(counts: Counter[Number], threshold: Number) -> bool:
    """Whether the logarithmic energy is above the threshold. If not, it is below."""
    for p in (128 << k for k in range(8)):
        log2, middle, radius = log_series(2, 1, p), 0, 0  # of the energy times 2^(p+1)
        for t, a in counts.items():
            e = magnitude(2 - 2 * t) - 1
            middle -= a * (log_series(floor(2 - 2 * t, p - e), 1 << p, p) + e * log2)
            radius += a * 3 * p * (2 + abs(e))
        gap = middle - floor(threshold, p + 1)
        if abs(gap) > radius + 1:
            return gap > 0
    raise Declined("a logarithmic energy is too close to the threshold")


def check_not_universal(field: Field, claim: Record, power: int | None = None) -> Theorem:
    n, counts = check_witness(field, claim.dim, claim.witness)
    rival_points, rival_counts = check_witness(field, claim.dim, claim.rival)
    require(rival_points == n, "the rival has a different number of points")
    threshold = field.read(claim.threshold)
    if power is None:
        name = "logarithmic energy, the sum of -log|x-y| over"
        require(energy_is_above(counts, threshold), "the witness is below the threshold")
        require(not energy_is_above(rival_counts, threshold), "the rival is above the threshold")
    else:
        name = f"energy, the sum of (1+x)^{power} over the inner products x of"
        limit(power, 256, "the power")
        own, other = (energy(code.items(), (U + 1) ** power) for code in (counts, rival_counts))
        require(other < threshold < own, "the threshold is not between the energies")
    text = (
        f"The {n}-point code in R^{claim.dim} in this certificate, with inner products "
        f"{in_words(map(shown, sorted(counts)))}, is not universally optimal: its {name} ordered "
        f"pairs of distinct points, is above {shown(threshold)}, and that of another {n} points "
        "is below."
    )
    return {"statement": text, "dim": claim.dim, "points": n}


def check_two_point_limit(field: Field, claim: Record, antipodal: bool = False) -> Theorem:
    require(claim.bound.three_point is None, "the bound has a three-point function")
    cos, beta, _ = check_code_bound(field, claim.bound)
    n, h = claim.bound.dim, claim.cutoff // 2
    limit(claim.cutoff, 256, "the cutoff")
    require(claim.cutoff % 2 == 0, "the cutoff is odd")
    weights: list[tuple[Number, Number]] = []
    for j, pair in enumerate(claim.distribution):
        t, w = field.read_all(pair)
        require(-1 <= t <= cos and w >= 0, f"pair {j} of the distribution is out of range")
        require(not antipodal or -t <= cos, f"the mirror image of pair {j} is out of range")
        weights.append((t, w))
    in_full = [*weights, *((-t, w) for t, w in weights), (-1, 1)] if antipodal else weights
    require(1 + sum(w for _, w in in_full) == beta, "the weights do not add up to the bound")
    for k, p in zip(range(claim.cutoff), gegenbauer(n)):
        require(energy(in_full, p) >= -1, f"the distribution fails at degree {k}")
    tail, power = Poly(), ONE  # power is mu_i (1 - t^2)^i
    for i in range(h + 1):
        tail += power * Poly([(2 * (h - i), comb(h, i))])
        power *= (ONE - U * U) * Fraction(2 * i + 1, n + 2 * i - 1)
    require(energy(weights, tail) <= 1, "the distribution is not bounded past the cutoff")
    text = (
        f"The best two-point bound of any degree for codes in R^{n} with inner products at most "
        f"{as_cosine(cos)}{is_exactly(beta)}."
    )
    return bound_keys("bound", beta, up=True) | {"statement": text, "dim": n, "cos": exact(cos)}


CHECKS: list[tuple[str, Callable[[Field, Record], Theorem]]] = [
    ("code", check_code),
    ("energy", check_energy),
    ("sdp", check_sdp),
    ("minimum", check_minimum),
    ("universal", check_universal),
    ("not-universal", check_not_universal),
    ("two-point-limit", check_two_point_limit),
    ("energy", check_least_energy),
    ("not-universal", lambda field, claim: check_not_universal(field, *claim)),
    ("two-point-limit", partial(check_two_point_limit, antipodal=True)),
]


# ---- Files and the command line (format.md, "Verdicts" and "Command line") ----


def verify(data: bytes) -> Theorem:
    require(data.startswith(b"\x89SBC\r\n\x1a\n"), "the file is not a certificate")
    reader = Reader(data, 8)
    version = reader.u8()
    require(version != 0, "the format version is 0")
    limit(version, 2, "the format version")
    polynomial, low, high, (tag, claim) = CERTIFICATE(reader)
    reader.expect(reader.position == len(data), "trailing bytes")
    require(version == reader.version, f"the certificate belongs under version {reader.version}")
    field, (name, check) = Field(polynomial, low, high), CHECKS[tag]
    theorem: Theorem = check(field, claim)
    if "alpha" in str(theorem["statement"]):
        root = f"{root_text(field)}, about {approximation(field.number([0, 1]))}"
        theorem["statement"] = f"{theorem['statement']} Here alpha = {root}."
    return theorem | {"verdict": "verified", "claim": name, "field_degree": field.degree}


@contextmanager
def allowance(size: int) -> Iterator[None]:
    """Bounds the processor time and the memory of one file, where the system can."""
    if sys.platform == "win32":
        yield
        return
    import resource

    seconds = SECONDS + size // BYTES_PER_SECOND

    def stop(*_: object) -> NoReturn:
        raise Declined(f"the work is past the limit of {seconds} seconds of processor time")

    before = resource.getrlimit(resource.RLIMIT_AS)
    memory = MEMORY + size * MEMORY_PER_BYTE
    if sys.platform == "linux" and not 0 <= before[0] <= memory:
        resource.setrlimit(resource.RLIMIT_AS, (memory, before[1]))
    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, before)


def judge(path: str) -> Theorem:
    try:
        if not os.path.isfile(path):
            raise Declined("this is neither a file nor a folder with certificates")
        size = os.path.getsize(path)
        limit(size, 2**32, "the size of the file")
        with allowance(size), open(path, "rb") as file:
            return verify(file.read(size))
    except Rejected as error:
        return {"verdict": "rejected", "reason": str(error)}
    except Declined as error:
        reason = str(error)
    except OSError as error:
        reason = f"the file cannot be read: {error.strerror}"
    except MemoryError:
        reason = "the work is past the limit on memory"
    except Exception as error:  # noqa: BLE001 - a fault here must not stop the other files
        reason = f"internal error: {error!r}"
    return {"verdict": "declined", "reason": reason}


def files_of(path: str) -> list[str]:
    try:
        names = [name for name in os.listdir(path) if os.path.splitext(name)[1].lower() == ".sbc"]
    except OSError:
        return [path]
    return [os.path.join(path, name) for name in sorted(names, key=os.fsencode)] or [path]


def escaped(name: str) -> str:
    special = {"\t": "\\t", "\n": "\\n", "\r": "\\r", "'": "\\'", '"': '\\"', "\\": "\\\\"}
    return "".join(special.get(c, c if c.isprintable() else f"\\u{{{ord(c):x}}}") for c in name)


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Checks sharpbound certificates. Exit code: 0 if all are verified, 1 if one "
        "is rejected, and otherwise 2.",
        epilog="example: python3 spec/reference_check.py certificates/gewirtz.sbc",
        allow_abbrev=False,
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object for each file")
    parser.add_argument("--threads", type=int, metavar="N", help="accepted, and without effect")
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a file, or a folder of *.sbc")
    options = parser.parse_intermixed_args()
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    tally = {"verified": 0, "rejected": 0, "declined": 0}

    def write(descriptor: int, line: str) -> None:
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(f"{line}\n".encode())

    for path in (file for given in options.paths for file in files_of(given)):
        name, result = os.fsencode(path).decode(errors="replace"), judge(path)
        tally[str(result["verdict"])] += 1
        text = (
            f"{escaped(name)}: {result['verdict']}: {result.get('statement', result.get('reason'))}"
        )
        if options.json:  # in the layout of sharpbound-check, so that diff can compare the two
            result["file"] = name
            text = json.dumps(result, ensure_ascii=False, separators=(",", ":"), sort_keys=True)
        write(1, text)
    write(2 if options.json else 1, ", ".join(f"{n} {verdict}" for verdict, n in tally.items()))
    return 1 if tally["rejected"] else 2 if tally["declined"] else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, KeyboardInterrupt):  # the output cannot be written, or the user has left
        sys.exit(2)
