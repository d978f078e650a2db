# Prints one line for each transitive group of degree 2 to 31 in GAP's TransGrp package:
# the degree, the number, and then the images of 1..degree under each generator.
#
#     gap -q -b scripts/export_transitive_groups.g > transitive.txt
LoadPackage("transgrp");;
SetPrintFormattingStatus("*stdout*", false);;
for degree in [2 .. 31] do
  for number in [1 .. NrTransitiveGroups(degree)] do
    images := List(GeneratorsOfGroup(TransitiveGroup(degree, number)), g -> ListPerm(g, degree));
    Print(degree, " ", number, " ", JoinStringsWithSeparator(Concatenation(images), " "), "\n");
  od;
od;
QUIT;
