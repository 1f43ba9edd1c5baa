"""Adds fractions exactly, and evaluates the sum on an array."""

import numpy

import mathilda

x = mathilda.symbol("x")
total = mathilda.together(1 / (x - 1) + 1 / (x + 1))
print(total)
print(mathilda.compile(total, [x])(numpy.array([0.0, 3.0])))
