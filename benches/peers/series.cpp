// Times the truncated products of series over GF(p^k) in NTL and in FLINT.
//
// Reads p, k, N, the k + 1 coefficients of the modulus, and the N * k digits of each of two series.
// Prints, for NTL and then for FLINT, nanoseconds per product and a checksum of the product.
// With the arguments `modulus p k`, prints the coefficients of a sparse irreducible polynomial.

#include <NTL/GF2EX.h>
#include <NTL/ZZ_pEX.h>
#include <NTL/lzz_pEX.h>
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <flint/fq_zech.h>
#include <flint/fq_zech_poly.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <random>
#include <string>
#include <vector>

using Digits = std::vector<uint64_t>;

struct Input {
    uint64_t p;
    long k, terms;
    Digits modulus, a, b;
};

struct Result {
    double nanoseconds;
    uint64_t checksum;
};

// The quickest of five batches, each of at least a millisecond.
template <class Work> double measure(Work work) {
    double best = 1e18;
    long count = 1;
    for (int batches = 0; batches < 5;) {
        auto start = std::chrono::steady_clock::now();
        for (long i = 0; i < count; i++) work();
        std::chrono::duration<double, std::nano> spent = std::chrono::steady_clock::now() - start;
        best = std::min(best, spent.count() / count);
        if (spent.count() < 1e6) count *= 2;
        else batches++;
    }
    return best;
}

template <class Digit> uint64_t checksum(const Input &in, Digit digit) {
    uint64_t sum = 0;
    for (long n = 0; n < in.terms; n++)
        for (long i = 0; i < in.k; i++) sum = sum * 1000003 + digit(n, i);
    return sum;
}

template <class Plain> Plain plain(const uint64_t *digits, long count) {
    Plain f;
    for (long i = 0; i < count; i++) SetCoeff(f, i, long(digits[i]));
    return f;
}

// `Plain` is the type of polynomials over GF(p), and `Series` that over GF(p^k).
template <class Plain, class Series> Result ntl(const Input &in) {
    if (in.k == 1) {
        Plain a = plain<Plain>(in.a.data(), in.terms), b = plain<Plain>(in.b.data(), in.terms), c;
        double time = measure([&] { MulTrunc(c, a, b, in.terms); });
        return {time, checksum(in, [&](long n, long) { return NTL::conv<long>(coeff(c, n)); })};
    }
    using Field = typename Series::coeff_type;
    Field::init(plain<Plain>(in.modulus.data(), in.k + 1));
    Series a, b, c;
    for (long n = 0; n < in.terms; n++) {
        SetCoeff(a, n, NTL::conv<Field>(plain<Plain>(&in.a[n * in.k], in.k)));
        SetCoeff(b, n, NTL::conv<Field>(plain<Plain>(&in.b[n * in.k], in.k)));
    }
    double time = measure([&] { MulTrunc(c, a, b, in.terms); });
    return {time, checksum(in, [&](long n, long i) { return NTL::conv<long>(coeff(rep(coeff(c, n)), i)); })};
}

Result ntl(const Input &in) {
    if (in.p == 2) return ntl<NTL::GF2X, NTL::GF2EX>(in);
    if (in.p < NTL_SP_BOUND) {
        NTL::zz_p::init(in.p);
        return ntl<NTL::zz_pX, NTL::zz_pEX>(in);
    }
    NTL::ZZ_p::init(NTL::conv<NTL::ZZ>(long(in.p)));
    return ntl<NTL::ZZ_pX, NTL::ZZ_pEX>(in);
}

void set(nmod_poly_t f, const uint64_t *digits, long count) {
    nmod_poly_zero(f);
    for (long i = 0; i < count; i++) nmod_poly_set_coeff_ui(f, i, digits[i]);
}

// The time of FLINT's Zech logarithms, which need a small field and choose their own modulus.
double zech(const Input &in) {
    if (std::pow(double(in.p), in.k) > 65536) return 1e18;
    fq_zech_ctx_t field;
    fq_zech_ctx_init_ui(field, in.p, in.k, "y");
    flint_rand_t random;
    flint_rand_init(random);
    fq_zech_t x;
    fq_zech_poly_t series[3];
    for (auto &f : series) {
        fq_zech_poly_init(f, field);
        for (long n = 0; n < in.terms; n++) {
            if (n == 0 || n == in.terms - 1) fq_zech_rand_not_zero(x, random, field);
            else fq_zech_rand(x, random, field);
            fq_zech_poly_set_coeff(f, n, x, field);
        }
    }
    return measure([&] { fq_zech_poly_mullow(series[2], series[0], series[1], in.terms, field); });
}

// One process handles one input, so nothing is freed.
Result flint(const Input &in) {
    nmod_poly_t x, y, z;
    for (auto f : {x, y, z}) nmod_poly_init(f, in.p);
    if (in.k == 1) {
        set(x, in.a.data(), in.terms);
        set(y, in.b.data(), in.terms);
        double time = measure([&] { nmod_poly_mullow(z, x, y, in.terms); });
        return {time, checksum(in, [&](long n, long) { return nmod_poly_get_coeff_ui(z, n); })};
    }
    set(x, in.modulus.data(), in.k + 1);
    fq_nmod_ctx_t field;
    fq_nmod_ctx_init_modulus(field, x, "y");
    fq_nmod_poly_t a, b, c;
    for (auto f : {a, b, c}) fq_nmod_poly_init(f, field);
    for (long n = 0; n < in.terms; n++) {
        set(x, &in.a[n * in.k], in.k);
        fq_nmod_poly_set_coeff(a, n, x, field);
        set(x, &in.b[n * in.k], in.k);
        fq_nmod_poly_set_coeff(b, n, x, field);
    }
    double time = measure([&] { fq_nmod_poly_mullow(c, a, b, in.terms, field); });
    auto digit = [&](long n, long i) {
        fq_nmod_poly_get_coeff(x, c, n, field);
        return nmod_poly_get_coeff_ui(x, i);
    };
    return {std::min(time, zech(in)), checksum(in, digit)};
}

void print_modulus(uint64_t p, long k) {
    std::mt19937_64 random(1);
    nmod_poly_t f;
    nmod_poly_init(f, p);
    Digits digits(k + 1);
    digits[k] = 1;
    for (long tries = 0; tries == 0 || !nmod_poly_is_irreducible(f); tries++) {
        for (long i = 0; i < std::min(k, 2 + tries / (4 * k)); i++) digits[i] = random() % p;
        set(f, digits.data(), k + 1);
    }
    for (uint64_t digit : digits) std::cout << digit << ' ';
}

int main(int count, char **arguments) {
    if (count == 4 && std::string(arguments[1]) == "modulus") {
        print_modulus(std::stoull(arguments[2]), std::stol(arguments[3]));
        return 0;
    }
    Input in;
    if (!(std::cin >> in.p >> in.k >> in.terms)) return 2;
    in.modulus.resize(in.k + 1);
    in.a.resize(in.k * in.terms);
    in.b.resize(in.k * in.terms);
    for (Digits *digits : {&in.modulus, &in.a, &in.b})
        for (uint64_t &digit : *digits) std::cin >> digit;
    for (Result result : {ntl(in), flint(in)})
        std::cout << std::fixed << result.nanoseconds << ' ' << result.checksum << '\n';
}
