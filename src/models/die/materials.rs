//! Looks up materials by name: first in the scenario's materials file, then among the built-in ones.

use crate::fields::{Diagnostics, FileText, Input, Refused, quote, quote_list};
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::layers::{MaterialEntry, read_materials};
use crate::physics::heat::Material;

const ALUMINIUM: Material = Material { conductivity: 237.0, heat_capacity: 2.422e6 };
/// The built-in materials, with the values from HotSpot's examples.
const BUILT_IN: [(&str, Material); 4] = [
    ("silicon", Material { conductivity: 130.0, heat_capacity: 1_630_300.0 }),
    ("copper", Material { conductivity: 400.0, heat_capacity: 3.55e6 }),
    ("aluminium", ALUMINIUM),
    ("aluminum", ALUMINIUM),
];

pub struct Materials<'a> {
    input: &'a Input<Option<FileText>>,
    listed: Vec<MaterialEntry>,
}

impl<'a> Materials<'a> {
    pub fn read(input: &'a Input<Option<FileText>>, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let listed = match input.get_if(false)? {
            Some(text) => diagnostics.read_file(input, |_| {
                expect_kind(text, &[FileKind::Materials]).and_then(|()| read_materials(text))
            })?,
            None => Vec::new(),
        };
        Ok(Self { input, listed })
    }

    /// Returns the named material, or an error message that is a full sentence.
    pub fn find(&self, name: &str) -> Result<Material, String> {
        // Reading the field marks the file as used.
        let _ = self.input.get();
        let listed = self.listed.iter().map(|listed| {
            let material = match &listed.error {
                None => Ok(listed.material),
                Some(error) => Err(format!(
                    "The material {} cannot be used. In the materials file: {error}",
                    quote(name)
                )),
            };
            (listed.name.as_str(), material)
        });
        let all = listed.chain(BUILT_IN.map(|(name, material)| (name, Ok(material))));
        let exact_match = all.clone().find(|known| known.0 == name);
        if let Some((_, material)) =
            exact_match.or_else(|| all.clone().find(|known| known.0.to_lowercase() == name.to_lowercase()))
        {
            return material;
        }
        let advice = if self.listed.is_empty() {
            "Add HotSpot's materials file"
        } else {
            "Add it to the materials file"
        };
        let names = quote_list(all.map(|known| known.0));
        Err(format!("The material {} is unknown. {advice}, or name one of {names}.", quote(name)))
    }
}
