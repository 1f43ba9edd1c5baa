(* The curvature of a black hole, from its metric. Run it with: mathilda schwarzschild.m *)
x = {t, r, th, ph};
g = DiagonalMatrix[{2 m/r - 1, 1/(1 - 2 m/r), r^2, r^2 Sin[th]^2}];
dg = D[g, {x}];
christoffel = Inverse[g] . Table[(dg[[l, j, k]] + dg[[l, k, j]] - dg[[j, k, l]])/2, {l, 4}, {j, 4}, {k, 4}];
half = Table[D[christoffel[[i, l, j]], x[[k]]] + christoffel[[i, k]] . christoffel[[All, l, j]], {i, 4}, {j, 4}, {k, 4}, {l, 4}];
riemann = Simplify[Map[# - Transpose[#] &, half, {2}]];
Print["Ricci tensor: ", Simplify[Table[Tr[riemann[[All, j, All, l]]], {j, 4}, {l, 4}]]];
Print["Kretschmann scalar: ", Simplify[Sum[riemann[[i, j, k, l]]^2 g[[i, i]]/(g[[j, j]] g[[k, k]] g[[l, l]]), {i, 4}, {j, 4}, {k, 4}, {l, 4}]]];
