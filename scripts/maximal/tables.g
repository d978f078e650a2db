# Writes the tables of maximal subgroups of almost simple groups, in groups/data/.
# Run from the repository's root, with GAP's packages TomLib, PrimGrp and SmallGrp installed:
#   gap -q -c 'PART := "simple";;' scripts/maximal/tables.g > groups/data/almost_simple.txt
#   gap -q -c 'PART := "alternating";;' scripts/maximal/tables.g > groups/data/primitive_maximal.txt
#
# A permutation is its list of images of 0, 1, ..., two hexadecimal digits each. A record is
#   @<order of T> <name> <two generators of T> <one element of Aut(T) in each coset of T, the identity first>
# in the first table, and "@<n>" for T = A_n in the second. Then comes one line for each class of subgroups H of T:
#   <order of H> <masks> <generators of H> <coset:element of Aut(T) in that coset that normalises H>
# Lists are separated by commas, and "-" is the empty list. A mask has a bit for each coset of T in a group A
# between T and Aut(T). It is listed when the normaliser of H in A is maximal in A and supplements T.
LoadPackage("smallgrp");; LoadPackage("primgrp");; LoadPackage("tomlib");;
SetPrintFormattingStatus("*stdout*", false);
Reset(GlobalMersenneTwister, 1);;

Joined := function(list) if list = [] then return "-"; fi; return JoinStringsWithSeparator(list, ","); end;;
Hex := {x, n} -> Concatenation(List([1..n], i -> "0123456789abcdef"{[QuoInt(i^x - 1, 16) + 1, (i^x - 1) mod 16 + 1]}));;
FewGenerators := function(h)
  local count, try, gens;
  for count in [2..20] do for try in [1..20] do
    gens := List([1..count], i -> Random(h));
    if Size(Group(gens)) = Size(h) then return gens; fi;
  od; od;
end;;
PrintClass := function(h, masks, outer, n)
  Print(Size(h), " ", Joined(List(masks, String)), " ", Joined(List(FewGenerators(h), x -> Hex(x, n))), " ",
    Joined(List(outer, o -> Concatenation(String(o[1]), ":", Hex(o[2], n)))), "\n");
end;;

# If M is maximal in A and does not contain T, then M meets T in its own normaliser. So the candidates
# are the self-normalising proper subgroups of T, which a table of marks lists.
FromMarks := function(name)
  local tom, marks;
  tom := TableOfMarks(name);
  marks := MarksTom(tom);
  return rec(group := UnderlyingGroup(tom),
    candidates := List(Filtered([1..Length(marks) - 1], i -> Last(marks[i]) = 1), i -> RepresentativeTom(tom, i)));
end;;

# L6(2) and L7(2) have no table of marks. Their candidates are the groups of Aschbacher's geometric
# classes, as no subgroup of class S is maximal there (Bray, Holt and Roney-Dougal 2013).
FromGeometry := function(n)
  local vectors, t, act, span, fix, blow, list, k;
  vectors := NormedRowVectors(GF(2)^n);
  act := mats -> Group(List(mats, m -> Permutation(m, vectors)));
  t := act(GeneratorsOfGroup(GL(n, 2)));
  span := axes -> PositionsProperty(vectors, v -> IsZero(v{Difference([1..n], axes)}));
  fix := {g, axes} -> Stabilizer(g, span(axes), OnSets);
  blow := {d, q} -> Normalizer(t, act(List(GeneratorsOfGroup(GL(d, q)), m -> BlownUpMat(Basis(GF(q)), m))));
  list := List([1..n - 1], k -> fix(t, [1..k]));
  for k in [1..QuoInt(n - 1, 2)] do Add(list, fix(list[k], [1..n - k])); Add(list, fix(list[k], [k + 1..n])); od;
  if n = 6 then
    Add(list, Stabilizer(t, Union(span([1..3]), span([4..6])), OnSets));
    Add(list, Stabilizer(t, Union(span([1, 2]), span([3, 4]), span([5, 6])), OnSets));
    Append(list, [blow(3, 4), blow(2, 8), act(GeneratorsOfGroup(Sp(6, 2)))]);
  else
    Add(list, blow(1, 2^n));
  fi;
  return rec(group := t, candidates := list);
end;;

# Generators in classes with large centralisers, so that a random search soon meets a copy of the pair.
StandardPair := function(t)
  local seen, x, d, key, pairs, pair, try, y, hit;
  seen := [];
  for try in [1..300] do
    x := Random(t);
    for d in Difference(DivisorsInt(Order(x)), [Order(x)]) do
      key := CycleStructurePerm(x^d);
      hit := First(seen, s -> s.key = key);
      if hit = fail then Add(seen, rec(key := key, element := x^d, count := 1, centraliser := Size(Centralizer(t, x^d))));
      else hit.count := hit.count + 1; fi;
    od;
  od;
  for hit in seen do
    hit.weight := hit.centraliser * hit.count / Sum(Filtered(seen, s -> Order(s.element) = Order(hit.element)), s -> s.count)
      * Minimum(hit.count, 30);
  od;
  pairs := List(UnorderedTuples([1..Length(seen)], 2), p -> seen{p});
  SortBy(pairs, p -> -p[1].weight * p[2].weight);
  for pair in pairs do for try in [1..15] do
    y := pair[2].element^Random(t);
    if Length(Orbits(Group(pair[1].element, y), MovedPoints(t))) = Length(Orbits(t, MovedPoints(t)))
      and Size(Group(pair[1].element, y)) = Size(t) then return [pair[1].element, y]; fi;
  od; od;
end;;

# Whether m lies in a conjugate of big.group, that is, fixes one of its cosets.
LiesIn := function(a, m, big)
  if Size(big.group) = Size(m) or Size(big.group) mod Size(m) <> 0 then return false; fi;
  if Index(a, big.group) > 3000 then return ContainedConjugates(a, big.group, m, true) <> fail; fi;
  if not IsBound(big.action) then big.action := FactorCosetAction(a, big.group); fi;
  return NrMovedPoints(List(GeneratorsOfGroup(m), x -> Image(big.action, x))) < Index(a, big.group);
end;;

PrintSimple := function(name, data)
  local gens, largest, actions, sum, images, t, n, iso, aut, outer, classes, quotient, sub, a, mask, found, class, m;
  # T acts on the cosets of each class of largest subgroups. All of Aut(T) acts there, and nothing centralises T.
  gens := GeneratorsOfGroup(data.group);
  largest := Maximum(List(data.candidates, Size));
  actions := List(Filtered(data.candidates, h -> Size(h) = largest), h -> FactorCosetAction(data.group, h));
  sum := DirectProduct(List(actions, Image));
  images := List(gens, x -> Product([1..Length(actions)], i -> Image(Embedding(sum, i), Image(actions[i], x))));
  t := Group(images); n := LargestMovedPoint(t);
  iso := GroupHomomorphismByImages(data.group, t, gens, images);
  aut := ClosureGroup(t, List(GeneratorsOfGroup(AutomorphismGroup(data.group)), alpha ->
    RepresentativeAction(SymmetricGroup(n), images, List(gens, x -> Image(iso, Image(alpha, x))), OnTuples)));
  if n > 256 or Size(aut) <> Size(t) * DataAboutSimpleGroup(t).fullAutGroup[1] then Error("wrong automorphism group"); fi;
  outer := Concatenation([()], Filtered(AsList(RightTransversal(aut, t)), x -> not x in t));
  classes := List(data.candidates, h -> rec(group := Image(iso, h), masks := []));
  SortBy(classes, c -> -Size(c.group));
  for class in classes do class.normaliser := Normalizer(aut, class.group); od;
  quotient := NaturalHomomorphismByNormalSubgroup(aut, t);
  for class in classes do
    class.outer := List(RightTransversal(class.normaliser, class.group), x -> [PositionProperty(outer, o -> x / o in t) - 1, x]);
    if not IsDuplicateFree(List(class.outer, o -> o[1])) then Error("not self-normalising"); fi;
  od;
  for sub in AllSubgroups(Image(quotient)) do
    a := PreImage(quotient, sub);
    mask := PositionsProperty(outer, o -> o in a) - 1;
    found := [];
    for class in Filtered(classes, c -> IsSubset(List(c.outer, o -> o[1]), mask)) do
      m := ClosureGroup(class.group, List(Filtered(class.outer, o -> o[1] in mask), o -> o[2]));
      if not ForAny(found, big -> LiesIn(a, m, big)) then
        Add(found, rec(group := m));
        Add(class.masks, Sum(mask, i -> 2^i));
      fi;
    od;
  od;
  Print("@", Size(t), " ", name, " ", Joined(List(StandardPair(t), x -> Hex(x, n))), " ", Joined(List(outer, x -> Hex(x, n))), "\n");
  for class in Filtered(classes, c -> c.masks <> []) do
    PrintClass(class.group, class.masks, Filtered(class.outer, o -> o[1] > 0), n);
  od;
end;;

# GAP 4.12 lacks four classes up to degree 128: PGL(2,11) in S55, on the cosets of D24 and of S4, and PGL(2,13)
# in A91, twice, on the cosets of S4. The sweep finds no other primitive group left out of the table.
# It does find some in degrees 136, 156 and 253, which is why the table ends where it does.
Omitted := function(g, n)
  local actions, m;
  actions := function(q, ids)
    local pgl;
    pgl := PGL(2, q);
    return List(Filtered(MaximalSubgroupClassReps(pgl), m -> Size(m) = 24 and IdGroup(m)[2] in ids), m -> Image(FactorCosetAction(pgl, m)));
  end;
  if n = 55 and IsNaturalSymmetricGroup(g) then return actions(11, [6, 12]); fi;
  if n = 91 and IsNaturalAlternatingGroup(g) then m := actions(13, [12])[1]; return [m, m^(1,2)]; fi;
  return [];
end;;

PrintAlternating := function(n)
  local primitive, m;
  primitive := function(g)
    local list;
    list := Filtered(MaximalSubgroupsSymmAlt(g, true), m -> IsPrimitive(m, [1..n]) and Index(g, m) > 2);
    return Concatenation(list, Filtered(Omitted(g, n), m -> not Size(m) in List(list, Size)));
  end;
  Print("@", n, " \n");
  for m in primitive(AlternatingGroup(n)) do PrintClass(m, [1], [], n); od;
  for m in primitive(SymmetricGroup(n)) do
    PrintClass(Kernel(GroupHomomorphismByFunction(m, Group((1,2)), x -> (1,2)^((1 - SignPerm(x)) / 2))), [3],
      [[1, First(GeneratorsOfGroup(m), x -> SignPerm(x) = -1)]], n);
  od;
end;;

Print("# Generated by scripts/maximal/tables.g, which describes the format, from GAP and its libraries TomLib and PrimGrp.\n");
if PART = "simple" then
  # Every simple group with a faithful action on at most 64 points, but for A_n with n > 8; then some larger ones.
  for name in ["A5", "L2(7)", "A6", "L2(8)", "L2(11)", "L2(13)", "L2(17)", "A7", "L2(19)", "L2(16)", "L3(3)", "U3(3)",
    "L2(23)", "L2(25)", "M11", "L2(27)", "L2(29)", "L2(31)", "A8", "L3(4)", "L2(37)", "U4(2)", "L2(32)", "L2(41)", "L2(43)",
    "L2(47)", "L2(49)", "L2(53)", "M12", "L2(59)", "L2(61)", "U3(5)", "L3(5)", "M22", "S6(2)", "L3(7)", "L4(3)", "L5(2)",
    "M23", "M24", "L6(2)",
    "Sz(8)", "U3(4)", "L2(64)", "L2(67)", "L2(71)", "L2(73)", "L2(79)", "L2(81)", "L2(83)",
    "J2", "L3(8)", "L2(97)", "L2(103)", "L2(107)"] do
    if name = "L6(2)" then PrintSimple(name, FromGeometry(6)); else PrintSimple(name, FromMarks(name)); fi;
  od;
  Reset(GlobalMersenneTwister, 1);
  PrintSimple("L7(2)", FromGeometry(7));
else
  for n in [9..128] do PrintAlternating(n); od;
fi;
QUIT;
