//! Throwaway crates, built with Cargo's default profiles and without incremental compilation.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub const PARSEGEN: &str = "[dependencies]\nparsegen-grammar = { path = 'ROOT' }\n";
pub const POMELO: &str = "[dependencies]\npomelo = '0.2'\n";
pub const LALRPOP: &str =
    "[build-dependencies]\nlalrpop = '0.23'\n[dependencies]\nlalrpop-util = '0.23'\n";
pub const LALRPOP_SCRIPT: &str = "fn main() { lalrpop::Configuration::new().force_build(true).use_cargo_dir_conventions().process().unwrap() }";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Debug,
    Release,
}

pub struct Package {
    name: String,
    folder: PathBuf,
    /// The file that a user would edit.
    grammar: PathBuf,
}

impl Package {
    /// `dependencies` may say `ROOT` for the checkout. The first file is the grammar.
    pub fn new(name: &str, dependencies: &str, files: &[(&str, &str)]) -> Result<Self> {
        let folder = Path::new(ROOT).join("benches/target/packages").join(name);
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n{}",
            dependencies.replace("ROOT", ROOT)
        );
        for (path, text) in files.iter().chain([&("Cargo.toml", manifest.as_str())]) {
            std::fs::create_dir_all(folder.join(path).with_file_name(""))?;
            std::fs::write(folder.join(path), text)?;
        }
        std::fs::copy(Path::new(ROOT).join("benches/Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Self { name: name.into(), grammar: folder.join(files[0].0), folder })
    }

    /// Adds all files of a folder, in place of any that are there.
    pub fn with_copy(self, from: &Path, to: &str) -> Result<Self> {
        copy_folder(from, &self.folder.join(to))?;
        Ok(self)
    }

    pub fn edit(&self, path: &str, change: impl Fn(&mut String) -> Result<()>) -> Result<()> {
        let mut text = std::fs::read_to_string(self.folder.join(path))?;
        change(&mut text)?;
        Ok(std::fs::write(self.folder.join(path), text)?)
    }

    /// What the tests of one of its members print. They must pass.
    pub fn test(&self, member: &str) -> Result<String> {
        printed(self.cargo("test", Profile::Debug).args(["--package", member]))
    }

    /// What its release binary prints.
    pub fn run(&self, arguments: impl Iterator<Item = String>) -> Result<String> {
        printed(self.cargo("run", Profile::Release).arg("--").args(arguments))
    }

    /// For one with dependencies that the benchmarks do not have.
    pub fn fetched(self) -> Result<Self> {
        seconds(Command::new(env!("CARGO")).arg("fetch").current_dir(&self.folder))?;
        Ok(self)
    }

    /// The seconds to build it again after an edit to the grammar.
    pub fn rebuild(&self, profile: Profile) -> Result<f64> {
        self.touch()?;
        seconds(&mut self.cargo("build", profile))
    }

    /// The seconds to build it and all its dependencies.
    pub fn first_build(&self) -> Result<f64> {
        let target = tempfile::tempdir()?;
        seconds(self.cargo("build", Profile::Debug).env("CARGO_TARGET_DIR", target.path()))
    }

    /// What the compiler says of a debug build: the seconds in macros, the seconds in all, and its
    /// peak memory in MB.
    pub fn passes(&self) -> Result<(f64, f64, f64)> {
        self.touch()?;
        let mut cargo = self.cargo("rustc", Profile::Debug);
        let output =
            cargo.args(["--", "-Ztime-passes"]).env("RUSTC_BOOTSTRAP", &self.name).output()?;
        let report = String::from_utf8_lossy(&output.stderr);
        let time = |pass: &str| -> Result<f64> {
            let line = report
                .lines()
                .rfind(|line| line.ends_with(pass))
                .with_context(|| format!("no `{pass}` in {report}"))?;
            Ok(line
                .trim_start_matches("time:")
                .split(';')
                .next()
                .unwrap_or_default()
                .trim()
                .parse()?)
        };
        let sizes =
            report.split_whitespace().filter_map(|word| word.strip_suffix("MB")?.parse().ok());
        Ok((time("\tmacro_expand_crate")?, time("\ttotal")?, sizes.fold(0.0, f64::max)))
    }

    /// The bytes of the stripped release binary.
    pub fn size(&self) -> Result<u64> {
        self.rebuild(Profile::Release)?;
        let stripped = tempfile::NamedTempFile::new()?;
        let binary = self.folder.with_file_name("target/release").join(&self.name);
        seconds(Command::new("strip").arg(binary).arg("-o").arg(stripped.path()))?;
        Ok(stripped.path().metadata()?.len())
    }

    /// LALRPOP goes by the text of a grammar, and not by its time.
    fn touch(&self) -> Result<()> {
        Ok(writeln!(std::fs::File::options().append(true).open(&self.grammar)?)?)
    }

    fn cargo(&self, command: &str, profile: Profile) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args([command, "--quiet", "--offline"])
            .args((profile == Profile::Release).then_some("--release"));
        cargo
            .current_dir(&self.folder)
            // Some published crates name a toolchain of their own.
            .envs(option_env!("RUSTUP_TOOLCHAIN").map(|it| ("RUSTUP_TOOLCHAIN", it)))
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_TARGET_DIR", self.folder.with_file_name("target"));
        cargo
    }
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    std::fs::create_dir_all(to)?;
    for entry in std::fs::read_dir(from)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy_folder(&from, &to)? } else { _ = std::fs::copy(from, to)? }
    }
    Ok(())
}

/// How long a command takes. It must succeed.
pub fn seconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    printed(command)?;
    Ok(start.elapsed().as_secs_f64())
}

fn printed(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot run {program}"))?;
    let [out, err] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    ensure!(output.status.success(), "{program} failed:\n{out}{err}");
    Ok(out.into_owned())
}
