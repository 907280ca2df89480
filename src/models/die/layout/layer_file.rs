//! Reads a stack from a HotSpot layer file and the floorplans that it names.

use super::{PlannedLayer, read_placed_floorplan};
use crate::fields::{Diagnostics, FileReader, NamedFile, Notice, NoticeCode, Refused, quote, quote_some};
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::layers::{ListedLayer, Substance, read_layers};
use crate::models::die::fields::StackInput;
use crate::models::die::materials::Materials;
use crate::physics::heat::StackLayer;

const SEPARATORS: [char; 2] = ['/', '\\'];

fn bare_name(path: &str) -> &str {
    path.rsplit(SEPARATORS).next().unwrap_or(path)
}

/// The locations to search for floorplans.
struct Sources<'a> {
    /// The layer file's own path, if it has one.
    own_path: &'a str,
    given: &'a [NamedFile],
    disk: Option<FileReader<'a>>,
    is_used: Vec<bool>,
}

impl Sources<'_> {
    /// Returns the text of the floorplan at `path`. HotSpot resolves paths from its working folder, which is unknown
    /// here, so this tries the layer file's folder, then the given files, and then the scenario's folder.
    fn find(&mut self, path: &str) -> Option<String> {
        let (bare, folder) =
            (bare_name(path), &self.own_path[..self.own_path.len() - bare_name(self.own_path).len()]);
        let open = |path: &str| self.disk?(path).ok();
        let beside = |path: &str| open(&format!("{folder}{path}")).filter(|_| !self.own_path.is_empty());
        let named = |is_alike: &dyn Fn(&str) -> bool| self.given.iter().position(|file| is_alike(&file.name));
        let given = named(&|name| name == path)
            .or_else(|| named(&|name| bare_name(name) == bare))
            .or_else(|| named(&|name| bare_name(name).to_lowercase() == bare.to_lowercase()));
        let from_given = || {
            self.is_used[given?] = true;
            Some(self.given[given?].text.to_string())
        };
        beside(path).or_else(from_given).or_else(|| beside(bare)).or_else(|| open(path))
    }
}

/// Returns each layer's floorplan text. Fails if a layer has microchannels or its floorplan is missing.
fn find_floorplans(listed: &[ListedLayer], sources: &mut Sources) -> Result<Vec<String>, String> {
    if let Some(layer) = listed.iter().find(|layer| layer.floorplan.to_lowercase().ends_with(".csv")) {
        return Err(format!(
            "Line {}: {} describes microchannels, and Corelife does not model cooling by a fluid.",
            layer.line,
            quote(&layer.floorplan)
        ));
    }
    let texts: Vec<Option<String>> = listed.iter().map(|layer| sources.find(&layer.floorplan)).collect();
    let mut missing: Vec<&ListedLayer> = Vec::new();
    for (layer, _) in listed.iter().zip(&texts).filter(|(_, text)| text.is_none()) {
        if missing.iter().all(|other| other.floorplan != layer.floorplan) {
            missing.push(layer);
        }
    }
    let Some(first) = missing.first() else { return Ok(texts.into_iter().flatten().collect()) };
    let names = quote_some(missing.iter().map(|layer| layer.floorplan.as_str()));
    let (are, them) = if missing.len() == 1 { ("floorplan is", "it") } else { ("floorplans are", "them") };
    Err(format!(
        "Line {}: a layer's {are} missing. Add {names}: give {them} together with the layer file, or in floorplans.",
        first.line
    ))
}

pub fn read(
    file: &NamedFile,
    stack: &StackInput,
    materials: &Materials,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<PlannedLayer>, Refused> {
    let given = &stack.floorplans.get()?.0;
    let mut sources =
        Sources { own_path: &file.name, given, disk: diagnostics.files, is_used: vec![false; given.len()] };
    let planned = diagnostics.read_file(&stack.layers, |notices| {
        expect_kind(&file.text, &[FileKind::Layers])?;
        let listed = read_layers(&file.text)?;
        let texts = find_floorplans(&listed, &mut sources)?;
        listed.iter().zip(texts).map(|(layer, text)| plan_layer(layer, &text, materials, notices)).collect()
    })?;
    let unused = given.iter().zip(&sources.is_used).filter(|(_, is_used)| !**is_used);
    let unused = quote_some(unused.map(|(file, _)| file.name.as_str()));
    if !unused.is_empty() {
        diagnostics.notice(
            NoticeCode::UnmatchedName,
            &stack.floorplans,
            format!("In floorplans, no layer uses {unused}."),
        );
    }
    Ok(planned)
}

fn plan_layer(
    listed: &ListedLayer,
    text: &str,
    materials: &Materials,
    notices: &mut Vec<Notice>,
) -> Result<PlannedLayer, String> {
    let &ListedLayer { lateral, powered, thickness, line, .. } = listed;
    let material = match &listed.substance {
        Substance::Given(material) => *material,
        Substance::Named(name, line) => {
            materials.find(name).map_err(|message| format!("Line {line}: {message}"))?
        }
    };
    let in_floorplan = |message: &str| format!("In {}: {message}", quote(&listed.floorplan));
    let mut own_notices = Vec::new();
    let file = read_placed_floorplan(text, &mut own_notices).map_err(|message| in_floorplan(&message))?;
    for notice in own_notices {
        let message = in_floorplan(&notice.message);
        if notices.iter().all(|other| other.message != message) {
            notices.push(Notice { message, ..notice }.on_line(line));
        }
    }
    Ok(PlannedLayer {
        layer: StackLayer { lateral, ..StackLayer::uniform(thickness, material) },
        file: Some(file),
        powered,
    })
}
