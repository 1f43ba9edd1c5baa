m = {{a, 1/x}, {0, b}};
Inverse[m] . {1, 2}
Det[Table[x^(i j), {i, 3}, {j, 3}]] // Factor
Solve[{a x + y == 1, x - y == 2}, {x, y}]
Solve[x^3 == 8 y, x]
s = Series[Exp[x]/(1 - x), {x, 0, 3}]
Normal[s]
Module[{t = 2}, Block[{u = 3}, Which[t > u, 0, True, t u]]]
PiecewiseExpand[UnitStep[x] + Boole[x > 1]]
D[Erf[x] BesselJ[1, x], x]
N[Zeta[3], 20]
HornerForm[1 + 2 x + 3 x^2]
Print[Subscript[x, 1]^2]
