//! Links the command with a static C library where that works, which spares a new process a
//! quarter of its time. The library is not affected. `GALOIS_DYNAMIC_LIBC=1` turns this off.
//!
//! Cargo can ask for `crt-static` only for a whole build, which procedural macros do not survive.
//! So the linker is shown a directory in which the system libraries stand for their archives.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

/// It links without `-pthread` only from glibc 2.34 on, whose one archive holds the threads too.
const PROBE: &str = "#include <math.h>
#include <pthread.h>
static void *work(void *argument) { return argument; }
int main(int count, char **arguments) {
    pthread_t thread;
    return pthread_create(&thread, 0, work, arguments) || pthread_join(thread, 0) || log2(count) != 0;
}
";

const ARCHIVES: [(&str, &str); 3] = [
    ("libc.so", "GROUP(-l:libc.a -l:libgcc_eh.a -l:libgcc.a)"),
    ("libm.so", "INPUT(-l:libm.a)"),
    ("libgcc_s.so", "INPUT(-l:libgcc_eh.a)"),
];

/// Whether this library is only an archive, unlike the system's copy. Without the command, the
/// variable is not set.
fn is_archive(variable: &str, library: &str) -> bool {
    env::var_os(variable).is_some_and(|directory| {
        let path = Path::new(&directory).join(library);
        path.with_extension("a").exists() && !path.with_extension("so").exists()
    })
}

/// Whether this is a native build of the command on glibc, whose linking nobody has taken in hand.
fn is_plain_build() -> bool {
    let value = |name: &str| env::var(name).unwrap_or_default();
    let flags = value("CARGO_ENCODED_RUSTFLAGS");
    let chosen = [
        "-L",
        "-l",
        "link",
        "crt-static",
        "relocation-model",
        "prefer-dynamic",
        "sanitizer",
    ];
    value("TARGET").ends_with("-linux-gnu")
        && value("TARGET") == value("HOST")
        && is_archive("DEP_FLINT_LIB_DIR", "libflint")
        && is_archive("DEP_GMP_LIB_DIR", "libgmp")
        && value("GALOIS_DYNAMIC_LIBC").is_empty()
        && value("RUSTC_LINKER").is_empty()
        && !chosen.iter().any(|flag| flags.contains(flag))
}

fn link_statically(directory: &Path) -> io::Result<()> {
    for (library, script) in ARCHIVES {
        fs::write(directory.join(library), script)?;
    }
    fs::write(directory.join("probe.c"), PROBE)?;
    let flags = ["-static-pie".into(), format!("-L{}", directory.display())];
    let mut compiler = Command::new("cc");
    compiler
        .current_dir(directory)
        .args(["-fPIE", "probe.c", "-o", "probe"]);
    compiler.args([
        "-nodefaultlibs",
        "-Wl,-Bdynamic",
        "-lgcc_s",
        "-lm",
        "-lc",
        "-pie",
    ]);
    if compiler.args(&flags).output()?.status.success()
        && Command::new(directory.join("probe")).status()?.success()
    {
        for flag in flags {
            println!("cargo::rustc-link-arg-bins={flag}");
        }
    }
    Ok(())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=GALOIS_DYNAMIC_LIBC");
    if let Some(directory) = env::var_os("OUT_DIR").filter(|_| is_plain_build()) {
        // After any failure the command is linked as usual.
        drop(link_statically(Path::new(&directory)));
    }
}
