//! With the `header` feature, generates the C header into `OUT_DIR`, and to
//! `TWOSIDED_HEADER_PATH` if that is set.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "header")]
    header::generate().expect("cannot generate twosided.h");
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
