//! Times products in GF(p^k)[z]/(z^N) against NTL and FLINT, and checks that all three agree.
//!
//! Run it through `benches/peers/series.sh`, which builds the program that calls the peers.

use std::error::Error;
use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use galois_fields::Control;
use galois_fields::local::TruncatedSeries;
use rand::Rng;

const PRIMES: [u64; 5] = [2, 3, 101, 65537, (1 << 61) - 1];
const DEGREES: [usize; 6] = [1, 2, 5, 12, 24, 40];
const TERMS: [usize; 6] = [4, 16, 50, 200, 800, 3000];

/// Nanoseconds for `work`: the quickest of five batches, each of at least a millisecond.
fn measure(mut work: impl FnMut()) -> f64 {
    let (mut best, mut count, mut batches) = (f64::INFINITY, 1, 0);
    while batches < 5 {
        let start = Instant::now();
        (0..count).for_each(|_| work());
        let spent = start.elapsed().as_secs_f64() * 1e9;
        best = best.min(spent / f64::from(count));
        if spent < 1e6 {
            count *= 2
        } else {
            batches += 1
        }
    }
    best
}

/// The words that the peers' program prints for this input.
fn ask(command: &mut Command, input: &[u64]) -> Result<Vec<String>, Box<dyn Error>> {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let text: String = input.iter().map(|n| n.to_string() + " ").collect();
    child
        .stdin
        .take()
        .ok_or("no pipe")?
        .write_all(text.as_bytes())?;
    let output = String::from_utf8(child.wait_with_output()?.stdout)?;
    Ok(output.split_whitespace().map(String::from).collect())
}

/// Our time, NTL's and FLINT's.
fn compare(peers: &str, p: u64, modulus: &[u64], terms: usize) -> Result<[f64; 3], Box<dyn Error>> {
    let (k, mut rng) = (modulus.len() - 1, Control::default().rng(0));
    let [a, b] = [(); 2].map(|()| {
        // The peers skip zeros at either end, which would leave them a shorter product.
        (0..k * terms)
            .map(|i| rng.random_range(u64::from(i == 0 || i == k * (terms - 1))..p))
            .collect::<Vec<_>>()
    });
    let series = TruncatedSeries::new(p, modulus, terms)?;
    let (x, y, mut product) = (series.element(&a), series.element(&b), series.element(&[]));
    let ours = measure(|| series.ring().mul(&mut product, black_box(&x), &y));
    let checksum = (series.digits(&product).iter()).fold(0u64, |sum, &digit| {
        sum.wrapping_mul(1_000_003).wrapping_add(digit)
    });
    let input = [&[p, k as u64, terms as u64], modulus, &a, &b].concat();
    match &ask(&mut Command::new(peers), &input)?[..] {
        [ntl, first, flint, second] if *first == checksum.to_string() && first == second => {
            Ok([ours, ntl.parse()?, flint.parse()?])
        }
        _ => Err(format!("the products differ for p = {p}, k = {k}, N = {terms}").into()),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let peers = arguments
        .next()
        .ok_or("usage: series_products PEERS [PRIME...]")?;
    let chosen: Vec<u64> = arguments.map(|p| p.parse()).collect::<Result<_, _>>()?;
    println!("Each cell: our time in microseconds; NTL's and FLINT's as multiples of it.\n");
    println!("| p | k |{}", TERMS.map(|n| format!(" N = {n} |")).concat());
    println!("|{}", "---|".repeat(2 + TERMS.len()));
    let mut least = [f64::INFINITY; 2];
    for &p in if chosen.is_empty() {
        &PRIMES[..]
    } else {
        &chosen
    } {
        for k in DEGREES {
            let modulus = ask(
                Command::new(&peers).args(["modulus", &p.to_string(), &k.to_string()]),
                &[],
            )?;
            let modulus: Vec<u64> = modulus
                .iter()
                .map(|c| c.parse())
                .collect::<Result<_, _>>()?;
            print!("| {p} | {k} |");
            for terms in TERMS {
                // Taking turns keeps a slow spell of the machine from falling on one side alone.
                let mut best = [f64::INFINITY; 3];
                for _ in 0..3 {
                    let times = compare(&peers, p, &modulus, terms)?;
                    best = std::array::from_fn(|i| best[i].min(times[i]));
                }
                let [ours, ntl, flint] = [best[0], best[1] / best[0], best[2] / best[0]];
                least = [least[0].min(ntl), least[1].min(flint)];
                print!(" {:.3}; {ntl:.1}, {flint:.1} |", ours / 1e3);
            }
            println!();
        }
    }
    println!(
        "\nThe least ratios: {:.2} for NTL, {:.2} for FLINT.",
        least[0], least[1]
    );
    Ok(())
}
