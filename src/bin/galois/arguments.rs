//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use galois_engine::{CoefficientOrder, Method, Options, ParseOptions, TransitiveLabel};

const EXAMPLES: &str = "\
Examples:
  galois group 'x^5 - 2'
  galois group --field 'GF(2)(t)' --explain 'x^8 + x^4 + x + t'
  galois group --field 'Q(t)' --geometric --json 'x^5 - t'
  galois subfields 'x^8 - 2'
  galois batch --timeout 60 --output groups.jsonl polynomials.tsv

Exit status: 0 all answered, 1 some input refused or timed out, 2 wrong usage.";

const BATCH_HELP: &str = "\
Each line is `field<TAB>polynomial`, or a bare polynomial over --field. Further columns, blank
lines, a header row and lines that start with # are skipped.

Examples:
  galois batch polynomials.tsv
  galois batch --field 'GF(3)(t)' --timeout 10 - < polynomials.txt
  galois batch --resume groups.jsonl polynomials.tsv";

const MATRIX_HELP: &str = "\
A GROUP is a label such as 8T48, generators such as '(1,2,3),(1,2)', or the stabiliser of a resolvent:
2-set, 3-set and so on, 2-sequence, or halves. A + after it takes the even subgroup, as a twist does.

Example:
  galois matrix --degree 5 --testing 2-set --testing 2-set+ --testing 5T3 --groups";

const FIELD_HELP: &str = "\
The coefficient field: Q, GF(9), GF(7)(t), GF(4)(t) (generator w), GF(4,w^2+w+1)(t), Q[a]/(a^2+1), \
GF(2)(t)[a]/(a^3+t*a+1), Q(t), Q(s,t,u), (Q[a]/(a^2+1))(t)";

/// Proven Galois groups of polynomials over function fields and number fields.
#[derive(Parser)]
#[command(name = "galois", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

/// The commonest command alone. Setting up all the others takes as long as a small group does.
#[derive(Parser)]
enum Common {
    Group(Group),
}

impl Command {
    /// Reads the command line; or prints help or a complaint, and ends the process.
    pub fn read() -> Self {
        match Common::try_parse() {
            Ok(Common::Group(group)) => Self::Group(group),
            Err(_) => Arguments::parse().command,
        }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// The Galois group of one polynomial
    #[command(after_help = EXAMPLES)]
    Group(Group),
    /// The groups of many polynomials: one JSON object for each, in input order
    #[command(after_help = BATCH_HELP)]
    Batch(Batch),
    /// Properties of the Galois group, its block systems, and its cycle types with their densities
    #[command(after_help = "Example:\n  galois facts 'x^6 + 3'")]
    Facts(Input),
    /// The lattice of subfields of the field that one root generates
    #[command(
        after_help = "Example:\n  galois subfields --dot 'x^8 - 2' | dot -Tsvg > lattice.svg"
    )]
    Subfields(Subfields),
    /// A polynomial that defines the fixed field of a subgroup
    #[command(
        after_help = "Example:\n  galois fixed-field --subgroup '(1,2)(3,4),(1,3)(2,4)' 'x^4 + x + 1'"
    )]
    FixedField(FixedField),
    /// The splitting field, as one polynomial or as a tower
    #[command(after_help = "Example:\n  galois splitting-field --tower 'x^4 - 2'")]
    SplittingField(SplittingField),
    /// A polynomial for another transitive action of the group, or of a quotient
    #[command(after_help = "Example:\n  galois action --label 10T26 'x^6 - 6*x^5 + 3124'")]
    Action(Action),
    /// An exact absolute resolvent, from symmetric functions
    #[command(
        after_help = "Example:\n  galois resolvent --kind sums --size 3 --separable --factor 'x^7 - 7*x + 3'"
    )]
    Resolvent(Resolvent),
    /// The degrees or groups of the factors of resolvents, for each candidate Galois group
    #[command(after_help = MATRIX_HELP)]
    Matrix(Matrix),
    /// Cross-check a batch with Magma, for those who have a licence
    #[command(subcommand)]
    Magma(Magma),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(galois completions bash)")]
    Completions { shell: clap_complete::Shell },
    /// Serves a running batch
    #[command(hide = true)]
    Worker(Settings),
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MethodName {
    /// Stauduhar's descent with p-adic or power series roots
    Descent,
    /// The descent with certified complex roots, over Q
    Complex,
    /// Exact absolute resolvents, in small degrees; gives the group up to conjugacy
    Resolvents,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Order {
    /// The constant term first, as in the LMFDB, Magma and Sage
    Ascending,
    /// The leading coefficient first, as in PARI's Vec
    Descending,
}

/// What every computation takes.
#[derive(Args, Clone)]
pub struct Settings {
    #[arg(long, short, default_value = "Q", help = FIELD_HELP)]
    pub field: String,
    /// How the group is found
    #[arg(long, value_enum, default_value = "descent")]
    pub method: MethodName,
    /// Also compute the group over the algebraic closure of the constants
    #[arg(long)]
    pub geometric: bool,
    /// May change the time, the order of the roots and the generators, never the group
    #[arg(long, default_value_t = 0, value_name = "N")]
    pub seed: u64,
    /// Give up on a polynomial after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Skip costly proofs; such answers are marked as not proven
    #[arg(long)]
    pub conditional: bool,
    /// Replace an inseparable factor g(x^(p^e)) by g instead of refusing it
    #[arg(long)]
    pub separable_part: bool,
    /// The order of a polynomial given as a list of coefficients, such as [-2, 0, 1]
    #[arg(long, value_enum, default_value = "ascending", value_name = "ORDER")]
    pub coefficients: Order,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text
        .parse()
        .ok()
        .and_then(|s| Duration::try_from_secs_f64(s).ok());
    let duration = duration.filter(|duration| !duration.is_zero());
    duration.ok_or_else(|| "expected a positive number of seconds, such as 60 or 0.5".to_owned())
}

fn name_of(value: impl ValueEnum) -> String {
    value
        .to_possible_value()
        .map_or_else(String::new, |v| v.get_name().to_owned())
}

impl Settings {
    /// The options, except for the time limit, whose clock starts with each polynomial.
    pub fn options(&self) -> Options {
        let method = match self.method {
            MethodName::Descent => Method::Descent,
            MethodName::Complex => Method::Complex,
            MethodName::Resolvents => Method::Resolvents,
        };
        (Options::new().method(method).seed(self.seed))
            .geometric(self.geometric)
            .conditional(self.conditional)
            .separable_part(self.separable_part)
    }

    pub fn parse_options(&self) -> ParseOptions {
        let mut options = ParseOptions::default();
        options.order = match self.coefficients {
            Order::Ascending => CoefficientOrder::Ascending,
            Order::Descending => CoefficientOrder::Descending,
        };
        options
    }

    /// The flags that give a worker these settings. Rows bring their own field.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = vec![
            format!("--method={}", name_of(self.method)),
            format!("--coefficients={}", name_of(self.coefficients)),
            format!("--seed={}", self.seed),
        ];
        flags.extend(
            self.timeout
                .map(|t| format!("--timeout={}", t.as_secs_f64())),
        );
        flags.extend(self.geometric.then(|| "--geometric".to_owned()));
        flags.extend(self.conditional.then(|| "--conditional".to_owned()));
        flags.extend(self.separable_part.then(|| "--separable-part".to_owned()));
        flags
    }
}

/// One polynomial.
#[derive(Args)]
pub struct Input {
    /// The polynomial, as other systems or LaTeX write it; - reads it from standard input
    #[arg(allow_hyphen_values = true, value_parser = not_a_flag)]
    pub polynomial: String,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub settings: Settings,
}

/// A polynomial may start with a minus sign, but a mistyped flag must not pass for one.
fn not_a_flag(text: &str) -> Result<String, String> {
    match text.strip_prefix("--") {
        Some(name) if name.len() > 1 && name.starts_with(char::is_alphabetic) => {
            Err("there is no such option".into())
        }
        _ => Ok(text.to_owned()),
    }
}

#[derive(Args)]
pub struct Group {
    #[command(flatten)]
    pub input: Input,
    /// Show the prime, the starting group, and why each subgroup was taken or excluded
    #[arg(long)]
    pub explain: bool,
    /// Show the roots, in the order in which the group acts on them
    #[arg(long)]
    pub roots: bool,
}

#[derive(Args)]
pub struct Subfields {
    #[command(flatten)]
    pub input: Input,
    /// Print the lattice for Graphviz
    #[arg(long, conflicts_with = "json")]
    pub dot: bool,
}

#[derive(Args)]
pub struct FixedField {
    #[command(flatten)]
    pub input: Input,
    /// Generators in cycle notation, on the roots as `galois group` numbers them with the same seed
    #[arg(long, value_name = "GENERATORS")]
    pub subgroup: String,
}

#[derive(Args)]
pub struct SplittingField {
    #[command(flatten)]
    pub input: Input,
    /// Adjoin one root at a time, which reaches much larger groups
    #[arg(long)]
    pub tower: bool,
}

#[derive(Args)]
pub struct Action {
    #[command(flatten)]
    pub input: Input,
    /// The transitive group wanted, such as 10T26
    #[arg(long, value_name = "nTk")]
    pub label: TransitiveLabel,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum KindName {
    /// x1 + ... + xr
    Sums,
    /// x1 * ... * xr
    Products,
    /// x1 + c*x2
    Sequences,
    /// The squared difference of the sums of two halves of the roots, such as the 4-diff
    Differences,
    /// The sum of the products of two halves of the roots
    Halves,
    /// x1 + c*y1, for a root y1 of the polynomial given by --with
    Compositum,
}

#[derive(Args)]
pub struct Resolvent {
    #[command(flatten)]
    pub input: Input,
    /// The function of the roots
    #[arg(long, value_enum, default_value = "sums")]
    pub kind: KindName,
    /// The number of roots in a sum or a product [default: 2]
    #[arg(long, value_name = "R")]
    pub size: Option<usize>,
    /// The second polynomial of a compositum
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    #[arg(required_if_eq("kind", "compositum"))]
    pub with: Option<String>,
    /// Add the square roots of the discriminant (in characteristic 2, Artin-Schreier roots)
    #[arg(long)]
    pub twist: bool,
    /// Remove repeated roots by a Tschirnhaus transformation
    #[arg(long)]
    pub separable: bool,
    /// Also give the irreducible factors
    #[arg(long)]
    pub factor: bool,
}

#[derive(Args)]
pub struct Matrix {
    /// The number of roots
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=31))]
    pub degree: u8,
    /// A row; may be repeated [default: every transitive group]
    #[arg(long, value_name = "GROUP")]
    pub candidate: Vec<String>,
    /// A column; may be repeated
    #[arg(long, value_name = "GROUP", required = true)]
    pub testing: Vec<String>,
    /// Give the Galois group of each factor, not only its degree
    #[arg(long)]
    pub groups: bool,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Batch {
    /// The file of polynomials; - is standard input
    #[arg(required_unless_present = "resume")]
    pub file: Option<PathBuf>,
    /// How many polynomials to work on at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Write the results to this file, replacing it
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Go on with an interrupted run: keep the results in this file (or in --output), append the rest
    #[arg(long, value_name = "FILE", num_args = 0..=1)]
    pub resume: Option<Option<PathBuf>>,
    /// Take only the I-th of every N rows, keeping their line numbers
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "1/1", hide_default_value = true)]
    pub shard: (usize, usize),
    #[command(flatten)]
    pub settings: Settings,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let parts = text
        .split_once('/')
        .and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
    let parts = parts.filter(|(i, n)| (&1..=n).contains(&i));
    parts.ok_or_else(|| "expected I/N with I from 1 to N, such as 3/8".to_owned())
}

#[derive(Subcommand)]
pub enum Magma {
    /// Write a batch as a Magma script
    #[command(
        after_help = "Example:\n  galois magma script rows.tsv > rows.m && magma -b rows.m > rows.log"
    )]
    Script {
        /// The file of polynomials, as for `galois batch`
        file: PathBuf,
        /// The field of rows that name none
        #[arg(long, short, default_value = "Q")]
        field: String,
    },
    /// Compare the log of that script with the output of `galois batch`
    #[command(after_help = "Example:\n  galois magma compare groups.jsonl rows.log")]
    Compare {
        /// The output of `galois batch` on the same file
        results: PathBuf,
        /// What Magma printed
        log: PathBuf,
    },
}
