(* Definitions, patterns, iteration, and names that later became builtins. *)
fact[0] = 1; fact[n_Integer?Positive] := n fact[n - 1];
fact[10]
Table[Together[1/x + 1/(x + k)], {k, 2}]
Beta = v/c; Factor[1 - Beta^2]
Det[{{a_, b_}, {c_, d_}}] := a d - b c;
Det[{{1, x}, {x, 1}}]
Erf[u_] := 2 u/Sqrt[Pi];
D[Erf[x^2], x]
Expand[(Zeta + Series)^2]
{1.5, 2., .5, 1.*^-7, x/.5, 3 /. 3 -> 4., f[x] /. f[y_.] :> y}
g[x_., y_ : 2] := {x, y}; g[1]
Sum[k^2, {k, 10}]; %^2
