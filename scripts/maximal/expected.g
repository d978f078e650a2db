# Prints what GAP finds for the maximal subgroups of many permutation groups, one group a line:
#   name <TAB> degree <TAB> generators <TAB> order <TAB> classes
# Generators are lists of images of 1..degree, separated by ";". Each class of maximal subgroups
# is "index:number of orbits". Every group is a random conjugate, on random generators.
# The variable PART picks the groups: "small", "sample", "products", "special" or "primitive".
LoadPackage("smallgrp");; LoadPackage("transgrp");; LoadPackage("primgrp");; LoadPackage("tomlib");;
SetPrintFormattingStatus("*stdout*", false);
BreakOnError := false;;
source := RandomSource(IsMersenneTwister, 1);;
d := fail;; gens := fail;;

Report := function(name, g)
  local n, classes, c, gens;
  n := Maximum(1, LargestMovedPoint(g));
  # GAP 4.12 refuses groups that may have complements of twisted wreath type.
  classes := CALL_WITH_CATCH(MaximalSubgroupClassReps, [g]);
  if not classes[1] then Print("\n# ", name, ": refused by GAP\n"); return; fi;
  classes := List(classes[2], m -> [Size(g) / Size(m), Length(Orbits(m, [1..n]))]);
  Sort(classes);
  c := Random(source, SymmetricGroup(n));
  gens := [];
  repeat Add(gens, Random(source, g)); until Size(Group(gens)) = Size(g);
  Print(name, "\t", n, "\t",
    JoinStringsWithSeparator(List(gens, x -> JoinStringsWithSeparator(List(ListPerm(x^c, n), String), ",")), ";"),
    "\t", Size(g), "\t",
    JoinStringsWithSeparator(List(classes, m -> Concatenation(String(m[1]), ":", String(m[2]))), " "), "\n");
end;;
Label := {n, k} -> Concatenation(String(n), "T", String(k));;
Transitive := function(n, k) Report(Label(n, k), TransitiveGroup(n, k)); end;;
# The group acting through several homomorphisms at once.
Together := function(g, maps)
  local d;
  d := DirectProduct(List(maps, Image));
  return Group(List(GeneratorsOfGroup(g), x -> Product([1..Length(maps)], i -> Image(Embedding(d, i), Image(maps[i], x)))));
end;;
Linear := {g, d, q} -> Action(g, Elements(GF(q)^d));;
# The split extension of `copies` copies of the natural module by GL(d, p), one orbit for each copy.
Affine := function(d, p, copies)
  local v, n, gens, i;
  v := Elements(GF(p)^d); n := p^d;
  gens := List(GeneratorsOfGroup(GL(d, p)), m -> PermList(Concatenation(List([0..copies-1], i -> i*n + List(v, x -> Position(v, x*m))))));
  for i in [0..copies-1] do
    Add(gens, PermList(Concatenation([1..i*n], i*n + List(v, x -> Position(v, x + v[2])))));
  od;
  return Group(gens);
end;;

if PART = "small" then
  for n in [2..15] do for k in [1..NrTransitiveGroups(n)] do Transitive(n, k); od; od;
elif PART = "sample" then
  # Every degree gets its share, and half of the draws come from the largest groups, where the insoluble ones are.
  for n in [16..31] do
    total := NrTransitiveGroups(n);
    chosen := [];
    while Length(chosen) < Minimum(total, 95) do
      AddSet(chosen, Random(source, [[1, Maximum(1, total - 150)][Length(chosen) mod 2 + 1]..total]));
    od;
    for k in chosen do Transitive(n, k); od;
  od;
elif PART = "products" then
  # Subdirect products: random subgroups of a direct product that project onto every factor.
  for trial in [1..300] do
    ids := List([1..2 + trial mod 2], function(i)
      local n;
      n := Random(source, [2..10]);
      return [n, Random(source, [1..NrTransitiveGroups(n)])];
    end);
    if trial mod 3 = 0 then ids[2] := ids[1]; fi;
    d := DirectProduct(List(ids, id -> TransitiveGroup(id[1], id[2])));
    gens := [];
    repeat Add(gens, Random(source, d));
    until Length(gens) >= 2 and ForAll([1..Length(ids)], i -> IsSurjective(RestrictedMapping(Projection(d, i), Group(gens))));
    Report(JoinStringsWithSeparator(List(ids, id -> Label(id[1], id[2])), "x"), Group(gens));
  od;
elif PART = "primitive" then
  # In another format: each degree, then "order:sign:subdegrees" for each primitive group but the affine ones, A_n and S_n.
  Describe := g -> Concatenation(String(Size(g)), ":", String(SignPermGroup(g)), ":", JoinStringsWithSeparator(
    List(SortedList(OrbitLengths(Stabilizer(g, 1), MovedPoints(g))), String), ","));
  for n in [5..128] do
    # The library's records give the type and the order without building the group.
    groups := List(Filtered([1..NrPrimitiveGroups(n)], k -> PRIMGrp(n, k)[4] <> "1" and PRIMGrp(n, k)[2] < Factorial(n) / 2),
      k -> PrimitiveGroup(n, k));
    Print(n, "\t", JoinStringsWithSeparator(List(groups, Describe), " "), "\n");
  od;
elif PART = "special" then
  A := AlternatingGroup; S := SymmetricGroup;
  for case in [
    ["A5 wr A5", WreathProduct(A(5), A(5))],
    ["A5 wr C5", WreathProduct(A(5), Group((1,2,3,4,5)))], ["A6 wr S3", WreathProduct(A(6), S(3))],
    ["PGammaL(2,9) wr S2", WreathProduct(PrimitiveGroup(10, 7), S(2))],
    ["PSL(3,2) wr S3", WreathProduct(PSL(3,2), S(3))], ["PSL(2,8) wr S2", WreathProduct(PSL(2,8), S(2))],
    ["A5^3", DirectProduct(A(5), A(5), PSL(2,5))], ["A6^2", DirectProduct(A(6), PSL(2,9))],
    ["A8 x PSL(4,2)", DirectProduct(A(8), PSL(4,2))], ["A8 x PSL(3,4)", DirectProduct(A(8), PSL(3,4))],
    ["(A5 wr S2)^2", DirectProduct(WreathProduct(A(5), S(2)), WreathProduct(A(5), S(2)))],
    ["Sylow2(S32)", SylowSubgroup(S(32), 2)], ["Sylow2(S64)", SylowSubgroup(S(64), 2)], ["Sylow3(S27)", SylowSubgroup(S(27), 3)],
    ["AGL(2,11)", Affine(2, 11, 1)],
    ["(2^4 x 2^4):GL(4,2) x AGL(3,2)", DirectProduct(Affine(4, 2, 2), Affine(3, 2, 1))],
    ["(3^3 x 3^3):GL(3,3) x AGL(2,3)", DirectProduct(Affine(3, 3, 2), Affine(2, 3, 1))],
    ["C97", CyclicGroup(IsPermGroup, 97)],
    ["Hol(C100)", Group(List([[1,1],[3,0],[51,0],[99,0]], a -> PermList(List([0..99], x -> (a[1]*x + a[2]) mod 100 + 1))))],
    ["A5 regular", Action(A(5), Elements(A(5)), OnRight)], ["S5 regular", Action(S(5), Elements(S(5)), OnRight)],
    ["SL(2,5) regular", Action(SL(2,5), Elements(SL(2,5)), OnRight)],
    ["S12 on pairs", Action(S(12), Combinations([1..12], 2), OnSets)],
  ] do Report(case[1], case[2]); od;
  for n in [5..64] do for k in [1..NrPrimitiveGroups(n)] do
    g := PrimitiveGroup(n, k);
    if not IsSolvableGroup(g) and (n < 33 or Size(g) < 10^6) then
      Report(Concatenation(String(n), "P", String(k)), g);
    fi;
  od; od;
fi;
QUIT;
