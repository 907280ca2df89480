//! Loads a command's scenario from files or standard input.

use corelife::fields::Problems;
use corelife::formats::text::{read_text, read_text_file};
use corelife::scenario::{Assembled, Job, LooseFile, assemble, set_from_text};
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
pub struct Loaded {
    pub scenario: Value,
    pub folder: Folder,
}

/// The base of a scenario's relative paths: the folder of its file, or else the working folder.
pub struct Folder(PathBuf);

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

impl Folder {
    pub fn job_of(&self, scenario: Value) -> Result<Job, Problems> {
        Job::new(scenario, &|path| read_text_file(&self.0.join(path)))
    }
}

impl Source {
    /// Loads the scenario, and reports on standard error how each other input file was interpreted.
    pub fn load(&self) -> Result<Loaded, Problems> {
        let said = [(&self.power, "power"), (&self.temperatures, "temperatures")];
        let said = said.into_iter().filter_map(|(file, holds)| Some((file.as_ref()?, Some(holds))));
        let read = |(file, holds): (&PathBuf, _)| {
            Ok(LooseFile { name: file.display().to_string(), text: read_input(file)?, holds })
        };
        let files = self.files.iter().map(|file| (file, None)).chain(said).map(read);
        let Assembled { mut scenario, scenario_file, remarks } =
            assemble(files.collect::<Result<_, Problems>>()?)?;
        remarks.iter().for_each(|remark| eprintln!("{}", remark.replace(char::is_control, " ")));
        for (path, value) in &self.set {
            set_from_text(&mut scenario, path, value)?;
        }
        let folder = scenario_file.and_then(|index| self.files.get(index)?.parent());
        Ok(Loaded { scenario, folder: Folder(folder.unwrap_or(Path::new("")).into()) })
    }

    pub fn job(&self) -> Result<Job, Problems> {
        let Loaded { scenario, folder } = self.load()?;
        folder.job_of(scenario)
    }
}
