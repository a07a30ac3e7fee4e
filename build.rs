//! Tells the kernel whether it is built for speed. With the `header` feature, also generates
//! the C header into `OUT_DIR`, and to `TWOSIDED_HEADER_PATH` if that is set.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    choose_inlining();
    #[cfg(feature = "header")]
    header::generate().expect("cannot generate twosided.h");
}

/// `for_speed` forces a call's checks and set-up inline, where most of them fold away. They
/// are much of a small market's time, but the copies cost flash, stack and compile time.
fn choose_inlining() {
    println!("cargo::rustc-check-cfg=cfg(for_speed)");
    let is = |name, value| std::env::var(name).is_ok_and(|found| found == value);
    if is("OPT_LEVEL", "3") && is("CARGO_CFG_TARGET_POINTER_WIDTH", "64") {
        println!("cargo::rustc-cfg=for_speed");
    }
}

#[cfg(feature = "header")]
mod header {
    use std::error::Error;
    use std::path::Path;
    use std::{env, fs};

    pub fn generate() -> Result<(), Box<dyn Error>> {
        for input in ["cbindgen.toml", "src/capi", "src/base/error"] {
            println!("cargo::rerun-if-changed={input}");
        }
        println!("cargo::rerun-if-env-changed=TWOSIDED_HEADER_PATH");

        let mut bytes = Vec::new();
        cbindgen::Builder::new()
            .with_config(cbindgen::Config::from_file("cbindgen.toml")?)
            .with_src("src/base/error/mod.rs")
            .with_src("src/capi/mod.rs")
            .generate()?
            .write(&mut bytes);
        // The enum's name only serves to prefix the errors. Statuses travel as
        // `int32_t`, and C++ needs the name for the namespace.
        let header = String::from_utf8(bytes)?
            .replace("typedef enum twosided {", "enum {")
            .replace("} twosided;", "};");

        fs::write(Path::new(&env::var("OUT_DIR")?).join("twosided.h"), &header)?;
        if let Some(path) = env::var_os("TWOSIDED_HEADER_PATH") {
            fs::write(path, &header)?;
        }
        Ok(())
    }
}
