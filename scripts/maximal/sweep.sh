#!/bin/sh
# Compares our maximal subgroups with GAP's on some 2,200 groups: every transitive group of degree up
# to 15, a sample of degree 16 to 31, subdirect products, and chosen primitive and wreath groups.
# Needs GAP with TransGrp, PrimGrp, SmallGrp and TomLib. GAP's answers are kept in the directory given.
set -eu
cd "$(dirname "$0")/../.."
answers=${1:-target/maximal-sweep}
mkdir -p "$answers"
for part in small products sample special primitive; do
    file=$(realpath "$answers")/$part.tsv
    if [ ! -s "$file" ]; then
        gap -q -o 4g -c "PART := \"$part\";;" scripts/maximal/expected.g </dev/null >"$file.new"
        mv "$file.new" "$file"
    fi
    if [ $part = primitive ]; then test=every_primitive; else test=long_sweep; fi
    GALOIS_MAXIMAL_SWEEP=$file cargo test --release -p galois-groups --test maximal -- --ignored --nocapture $test >"$file.log"
    grep ' agree$' "$file.log"
done
