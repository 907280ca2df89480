//! Reads a stack from a HotSpot layer file and the floorplans that it names.

use super::parsed::{ParsedLayer, read_placed_floorplan};
use crate::fields::{Diagnostics, FileReader, NamedFile, Notice, NoticeCode, Refused, quote, quote_list};
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::layers::{LayerEntry, MaterialSpec, base_name, is_same_file, read_layers};
use crate::models::die::fields::StackInput;
use crate::models::die::materials::Materials;
use crate::physics::heat::StackLayer;

/// The locations to search for floorplans.
struct FloorplanSources<'a> {
    /// The layer file's own path, if it has one.
    layer_file_path: &'a str,
    given: &'a [NamedFile],
    reader: Option<FileReader<'a>>,
    is_used: Vec<bool>,
}

impl FloorplanSources<'_> {
    /// Returns the text of the floorplan at `path`. HotSpot resolves paths from its working folder, which is unknown
    /// here, so this tries the layer file's folder, then the given files, and then the scenario's folder.
    fn find(&mut self, path: &str) -> Option<String> {
        let (base, folder) = (
            base_name(path),
            &self.layer_file_path[..self.layer_file_path.len() - base_name(self.layer_file_path).len()],
        );
        let open = |path: &str| self.reader?(path).ok();
        let open_sibling =
            |path: &str| open(&format!("{folder}{path}")).filter(|_| !self.layer_file_path.is_empty());
        let position_where =
            |is_match: &dyn Fn(&str) -> bool| self.given.iter().position(|file| is_match(&file.name));
        let given = position_where(&|name| name == path)
            .or_else(|| position_where(&|name| base_name(name) == base))
            .or_else(|| position_where(&|name| is_same_file(name, path)));
        let from_given = || {
            self.is_used[given?] = true;
            Some(self.given[given?].text.to_string())
        };
        open_sibling(path).or_else(from_given).or_else(|| open_sibling(base)).or_else(|| open(path))
    }
}

/// Returns each layer's floorplan text. Fails if a layer has microchannels or its floorplan is missing.
fn find_floorplans(listed: &[LayerEntry], sources: &mut FloorplanSources) -> Result<Vec<String>, String> {
    if let Some(layer) = listed.iter().find(|layer| layer.floorplan.to_lowercase().ends_with(".csv")) {
        return Err(format!(
            "Line {}: {} describes microchannels, and Corelife does not model cooling by a fluid.",
            layer.line,
            quote(&layer.floorplan)
        ));
    }
    let texts: Vec<Option<String>> = listed.iter().map(|layer| sources.find(&layer.floorplan)).collect();
    let mut missing: Vec<&LayerEntry> = Vec::new();
    for (layer, _) in listed.iter().zip(&texts).filter(|(_, text)| text.is_none()) {
        if missing.iter().all(|other| other.floorplan != layer.floorplan) {
            missing.push(layer);
        }
    }
    let Some(first) = missing.first() else { return Ok(texts.into_iter().flatten().collect()) };
    let names = quote_list(missing.iter().map(|layer| layer.floorplan.as_str()));
    let (subject, pronoun) =
        if missing.len() == 1 { ("floorplan is", "it") } else { ("floorplans are", "them") };
    Err(format!(
        "Line {}: a layer's {subject} missing. Add {names}: give {pronoun} together with the layer file, or in floorplans.",
        first.line
    ))
}

pub fn read(
    file: &NamedFile,
    stack: &StackInput,
    materials: &Materials,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<ParsedLayer>, Refused> {
    let given = &stack.floorplans.get()?.0;
    let mut sources = FloorplanSources {
        layer_file_path: &file.name,
        given,
        reader: diagnostics.files,
        is_used: vec![false; given.len()],
    };
    let parsed = diagnostics.read_file(&stack.layers, |notices| {
        expect_kind(&file.text, &[FileKind::Layers])?;
        let listed = read_layers(&file.text)?;
        let texts = find_floorplans(&listed, &mut sources)?;
        listed.iter().zip(texts).map(|(layer, text)| parse_layer(layer, &text, materials, notices)).collect()
    })?;
    let unused = given.iter().zip(&sources.is_used).filter(|(_, is_used)| !**is_used);
    let unused = quote_list(unused.map(|(file, _)| file.name.as_str()));
    if !unused.is_empty() {
        diagnostics.notice(
            NoticeCode::UnmatchedName,
            &stack.floorplans,
            format!("In floorplans, no layer uses {unused}."),
        );
    }
    Ok(parsed)
}

fn parse_layer(
    listed: &LayerEntry,
    text: &str,
    materials: &Materials,
    notices: &mut Vec<Notice>,
) -> Result<ParsedLayer, String> {
    let &LayerEntry { lateral, powered, thickness, line, .. } = listed;
    let material = match &listed.material {
        MaterialSpec::Inline(material) => *material,
        MaterialSpec::Named(name, line) => {
            materials.find(name).map_err(|message| format!("Line {line}: {message}"))?
        }
    };
    let in_floorplan = |message: &str| format!("In {}: {message}", quote(&listed.floorplan));
    let mut floorplan_notices = Vec::new();
    let file =
        read_placed_floorplan(text, &mut floorplan_notices).map_err(|message| in_floorplan(&message))?;
    for notice in floorplan_notices {
        let message = in_floorplan(&notice.message);
        if notices.iter().all(|other| other.message != message) {
            notices.push(Notice { message, ..notice }.on_line(line));
        }
    }
    Ok(ParsedLayer {
        layer: StackLayer { lateral, ..StackLayer::uniform(thickness, material) },
        file: Some(file),
        powered,
    })
}
