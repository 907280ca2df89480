//! Loads a command's scenario from files or standard input.

use corelife::fields::Problems;
use corelife::formats::text::{read_text, read_text_file};
use corelife::scenario::{AssembledScenario, InputFile, Job, assemble, set_from_text};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// The arguments that define a scenario.
#[derive(clap::Args)]
pub struct Source {
    /// A scenario's JSON file (- for standard input), a chip's files (such as die.flp and power.ptrace, or a McPAT
    /// report), or both. Each file's format is detected from its contents
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Read this file as power, if its values could be either watts or degrees
    #[arg(long, value_name = "FILE")]
    power: Option<PathBuf>,
    /// Read this file as temperatures, if its values could be either watts or degrees
    #[arg(long, value_name = "FILE")]
    temperatures: Option<PathBuf>,
    /// Override a field, as in package.ambient=85C or mechanisms=tddb,nbti. A value may be JSON, and an empty value
    /// removes the field. May be repeated
    #[arg(long, value_name = "PATH=VALUE", value_parser = parse_setting)]
    set: Vec<(String, String)>,
}

/// A scenario that has been loaded but not yet validated.
pub struct LoadedScenario {
    pub scenario: Value,
    pub base_dir: BaseDir,
}

/// The base of a scenario's relative paths: the folder of its file, or else the working folder.
pub struct BaseDir(PathBuf);

fn parse_setting(text: &str) -> Result<(String, String), &'static str> {
    let (path, value) =
        text.split_once('=').ok_or("give a field's path, =, and its value, as in package.r_convec=0.2")?;
    Ok((path.trim().into(), value.trim().into()))
}

/// Reads a file, or standard input if the path is `-`.
pub fn read_input(file: &Path) -> Result<String, Problems> {
    let text = if file == Path::new("-") { read_text(std::io::stdin()) } else { read_text_file(file) };
    text.map_err(|message| Problems::one("", message))
}

impl BaseDir {
    pub fn create_job(&self, scenario: Value) -> Result<Job, Problems> {
        Job::new(scenario, &|path| read_text_file(&self.0.join(path)))
    }
}

impl Source {
    /// Loads the scenario, and reports on standard error how each other input file was interpreted.
    pub fn load(&self) -> Result<LoadedScenario, Problems> {
        let typed_files = [(&self.power, "power"), (&self.temperatures, "temperatures")];
        let typed_files =
            typed_files.into_iter().filter_map(|(file, holds)| Some((file.as_ref()?, Some(holds))));
        let read = |(file, holds): (&PathBuf, _)| {
            Ok(InputFile { name: file.display().to_string(), text: read_input(file)?, holds })
        };
        let files = self.files.iter().map(|file| (file, None)).chain(typed_files).map(read);
        let AssembledScenario { mut scenario, scenario_file, remarks } =
            assemble(files.collect::<Result<_, Problems>>()?)?;
        remarks.iter().for_each(|remark| eprintln!("{}", remark.replace(char::is_control, " ")));
        for (path, value) in &self.set {
            set_from_text(&mut scenario, path, value)?;
        }
        let base_dir = scenario_file.and_then(|index| self.files.get(index)?.parent());
        Ok(LoadedScenario { scenario, base_dir: BaseDir(base_dir.unwrap_or(Path::new("")).into()) })
    }

    pub fn job(&self) -> Result<Job, Problems> {
        let LoadedScenario { scenario, base_dir } = self.load()?;
        base_dir.create_job(scenario)
    }
}
