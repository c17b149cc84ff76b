//! Builds one program with bdsp's derive and with serde's, and compares time and machine code.

mod program;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, fs, process::Command};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use object::{Object, ObjectSection, SectionKind};

use crate::program::Library;

/// Compares what bdsp's derive and serde's cost to build, and prints a Markdown table.
#[derive(Parser)]
struct Arguments {
    /// How many structs of ten fields the program has
    #[arg(long, default_value_t = 200)]
    structs: usize,
    /// How often the crate alone is rebuilt; the fastest build counts
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Measures this profile only
    #[arg(long, value_parser = ["debug", "release"])]
    profile: Option<String>,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let ours = Project::create(Library::Bdsp, arguments.structs)?;
    let theirs = Project::create(Library::Serde, arguments.structs)?;
    let profiles = match &arguments.profile {
        Some(profile) => vec![profile.as_str()],
        None => vec!["debug", "release"],
    };

    let mut rows = Vec::new();
    for profile in profiles {
        eprintln!("building in {profile}");
        let both = [&ours, &theirs];
        let clean = [ours.build_clean(profile)?, theirs.build_clean(profile)?];
        let mut own = [Duration::MAX; 2];
        for _ in 0..arguments.rounds {
            for (project, fastest) in both.iter().zip(&mut own) {
                *fastest = project.rebuild(profile)?.min(*fastest);
            }
        }
        let code = [ours.check(profile)?, theirs.check(profile)?];
        for (what, unit, [a, b]) in [
            ("the crate alone", "s", own.map(|time| time.as_secs_f64())),
            ("from clean", "s", clean.map(|time| time.as_secs_f64())),
            ("machine code", "kB", code.map(|bytes| bytes as f64 / 1e3)),
        ] {
            let mark = if a > b { " **(worse)**" } else { "" };
            rows.push(format!(
                "| {profile}, {what} | {a:.1} {unit} | {b:.1} {unit} | {:.2}×{mark} |",
                a / b
            ));
        }
    }
    let structs = arguments.structs;
    println!("| {structs} structs of 10 fields | bdsp | serde_derive, rmp-serde | Ratio |");
    println!("|---|--:|--:|--:|\n{}", rows.join("\n"));
    Ok(())
}

/// A generated crate, under this one's `target` folder.
struct Project {
    folder: PathBuf,
    source: String,
}

impl Project {
    fn create(library: Library, structs: usize) -> Result<Self> {
        let benches = Path::new(env!("CARGO_MANIFEST_DIR"));
        let project = Self {
            folder: benches.join("target/build-cost").join(library.name()),
            source: program::source(library, structs),
        };
        fs::create_dir_all(project.folder.join("src"))?;
        fs::write(project.folder.join("Cargo.toml"), library.manifest())?;
        // The same versions as in the races.
        fs::copy(
            benches.join("Cargo.lock"),
            project.folder.join("Cargo.lock"),
        )?;
        project.write_source()?;
        project.cargo(&["fetch"])?;
        Ok(project)
    }

    fn build_clean(&self, profile: &str) -> Result<Duration> {
        self.cargo(&["clean", "--profile", cargo_profile(profile)])?;
        self.rebuild(profile)
    }

    fn rebuild(&self, profile: &str) -> Result<Duration> {
        self.write_source()?;
        let start = Instant::now();
        self.cargo(&["build", "--offline", "--profile", cargo_profile(profile)])?;
        Ok(start.elapsed())
    }

    /// Runs the program's round trips, and gives the size of its machine code.
    fn check(&self, profile: &str) -> Result<u64> {
        let name = format!("program{}", env::consts::EXE_SUFFIX);
        let path = self.folder.join("target").join(profile).join(name);
        run(&mut Command::new(&path))?;
        let binary = fs::read(&path)?;
        let file = object::File::parse(&*binary)?;
        let code = file
            .sections()
            .filter(|part| part.kind() == SectionKind::Text);
        Ok(code.map(|part| part.size()).sum())
    }

    fn write_source(&self) -> Result<()> {
        Ok(fs::write(self.folder.join("src/main.rs"), &self.source)?)
    }

    fn cargo(&self, arguments: &[&str]) -> Result<()> {
        run(Command::new(env!("CARGO"))
            .args(arguments)
            .arg("--quiet")
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", self.folder.join("target"))
            // Or a rebuild of unchanged source would measure a cache.
            .env("CARGO_INCREMENTAL", "0")
            .env("RUSTC_WRAPPER", ""))
    }
}

fn cargo_profile(folder: &str) -> &str {
    if folder == "debug" { "dev" } else { folder }
}

fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(())
}
