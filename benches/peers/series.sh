#!/bin/sh
# Compares our products of truncated series with NTL's and FLINT's. Needs g++ and libntl-dev.
# The FLINT is the one that cargo builds for us. Arguments: the primes to try.
set -eu
cd "$(dirname "$0")/../.."
target=${CARGO_TARGET_DIR:-target}
cargo build --release --locked --example series_products
found() { dirname "$(find "$target/release/build" -path "$1" | head -n 1)"; }
g++ -O2 -o "$target/series-peers" benches/peers/series.cpp \
    -I "$(found '*/out/include/flint')" -I "$(found '*/out/include/mpfr.h')" \
    "$(found '*/out/lib/libflint.a')/libflint.a" "$(found '*/out/lib/libmpfr.a')/libmpfr.a" \
    "$(found '*/out/lib/libgmp.a')/libgmp.a" -lntl -pthread
exec "$target/release/examples/series_products" "$target/series-peers" "$@"
