//! Random scenarios, made from the field declarations alone.

use corelife::fields::{Field, Kind, Literal, Problems, Range};
use corelife::models::ModelEntry;
use corelife::sampling::Stream;
use corelife::scenario::fields_of;
use serde_json::{Map, Value, json};

/// Some of these name states, tiles or blocks that the scenario has.
const TEXTS: [&str; 10] = ["a", "b", "c", "t0_cache", "t0_router", "t1_cache", "t1", "router", "", "é\n<b>"];
const WRONG_KINDS: [&str; 7] = ["null", "-1", "1e300", "\"x\"", "[]", "{}", "true"];

pub struct Generator {
    random: Stream,
    /// The chances that an optional field is given, and that a number lies anywhere within its limits.
    density: f64,
    wildness: f64,
    /// All the files of one scenario speak of this many tiles.
    tiles: usize,
    /// While an entry of a list is drawn: its index, and the last index.
    entry: Option<(usize, usize)>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut generator =
            Self { random: Stream::new(seed, 0), density: 0.0, wildness: 0.0, tiles: 0, entry: None };
        generator.density = generator.pick(&[0.1, 0.3, 0.6]);
        generator.wildness = generator.pick(&[0.03, 0.15, 0.5]);
        generator.tiles = generator.pick(&[1, 2, 4]);
        generator
    }

    pub fn chance(&mut self, chance: f64) -> bool {
        self.random.uniform() < chance
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[(self.random.uniform() * options.len() as f64) as usize]
    }

    fn between(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * self.random.uniform()
    }

    pub fn scenario(&mut self, model: &ModelEntry) -> Value {
        let mut scenario = self.object(&fields_of(model));
        scenario.extend([("version".into(), json!(1)), ("model".into(), json!(model.name))]);
        scenario.into()
    }

    /// Draws the fields at fault afresh or, if they are optional, may leave them out. Most scenarios would otherwise
    /// be refused, and never reach a solver.
    pub fn mend(&mut self, scenario: &mut Value, model: &ModelEntry, problems: &Problems) {
        let fields = fields_of(model);
        for problem in &problems.0 {
            let keys: Vec<&str> = problem.path.split('.').collect();
            // The cause may be another field than the one named.
            let keys = if self.chance(0.25) { vec![self.pick(&fields).key] } else { keys };
            self.redraw(scenario, &fields, &keys);
        }
    }

    fn redraw(&mut self, object: &mut Value, fields: &[Field], keys: &[&str]) {
        let Some(field) = fields.iter().find(|field| field.key == keys[0]) else { return };
        let within = |key: &str| format!("/{}/{key}", field.key);
        match (field.kind, keys) {
            (Kind::Object { fields }, [_, rest @ ..])
                if !rest.is_empty() && object[field.key].is_object() =>
            {
                self.redraw(&mut object[field.key], fields, rest);
            }
            (Kind::List { item: Field { kind: Kind::Object { fields }, .. }, .. }, [_, index, _, ..]) => {
                if let Some(entry) = object.pointer_mut(&within(index)).filter(|entry| entry.is_object()) {
                    self.redraw(entry, fields, &keys[2..]);
                }
            }
            _ if !field.required && object.get(field.key).is_some() && self.chance(0.6) => {
                object.as_object_mut().unwrap().remove(field.key);
            }
            _ => object[field.key] = self.value(field),
        }
    }

    fn object(&mut self, fields: &[Field]) -> Map<String, Value> {
        let mut object = Map::new();
        for field in fields {
            if field.required || self.chance(self.density) {
                object.insert(field.key.into(), self.value(field));
            }
        }
        object
    }

    pub fn value(&mut self, field: &Field) -> Value {
        if self.chance(0.02 * self.wildness) {
            return serde_json::from_str(self.pick(&WRONG_KINDS)).unwrap();
        }
        if let Some(single) = field.or_single
            && self.chance(0.6)
        {
            return self.value(single);
        }
        match field.kind {
            Kind::Number { range } if range.endless && self.chance(0.2) => Value::Null,
            Kind::Number { range } => json!(self.number(field, range)),
            Kind::Flag => json!(self.chance(0.5)),
            // Entries mostly differ in their names, and run from the first choice to the last, as states do.
            Kind::Text { .. } if field.key == "name" && self.entry.is_some() && self.chance(0.95) => {
                json!(
                    self.entry.map(|(index, _)| TEXTS
                        .get(index)
                        .map_or(index.to_string(), |text| text.to_string()))
                )
            }
            Kind::Choice { choices } if !field.key.is_empty() && self.entry.is_some() && self.chance(0.8) => {
                json!(
                    self.entry.map(|(index, last)| choices[index * (choices.len() - 1) / last.max(1)].value)
                )
            }
            Kind::Text { .. } => json!(self.text()),
            Kind::Name if self.chance(0.5) => json!(self.pick(&[0, 1, 3])),
            Kind::Name => json!(self.text()),
            Kind::Choice { choices } => json!(self.pick(choices).value),
            Kind::Object { fields } => self.object(fields).into(),
            Kind::Variant { variants } => {
                let variant = self.pick(variants);
                let mut object = self.object(variant.fields);
                object.insert("kind".into(), json!(variant.value));
                object.into()
            }
            Kind::List { .. } if field.or_file && self.chance(0.5) => json!({ "text": self.file(field.key) }),
            Kind::List { item, least, most } => {
                let more = if self.chance(0.1 * self.wildness) { 40 } else { self.pick(&[0, 0, 1, 1, 2, 4]) };
                let (length, outer) = (most.min(least + more), self.entry);
                let entry = |index| {
                    self.entry = Some((index, length - 1));
                    self.value(item)
                };
                let entries = (0..length).map(entry).collect();
                self.entry = outer;
                entries
            }
            Kind::Files { .. } => json!({ "die.flp": { "text": self.file("floorplan") } }),
            Kind::File => json!({ "text": self.file(field.key) }),
        }
    }

    fn text(&mut self) -> &'static str {
        let likeliest = self.pick(&[2, 3, 6, TEXTS.len()]);
        self.pick(&TEXTS[..likeliest])
    }

    fn number(&mut self, field: &Field, Range { min, max, whole, .. }: Range) -> f64 {
        let number = match (field.slider, field.default) {
            _ if self.chance(self.wildness) => {
                let anywhere = self.between(min.max(1e-12 * max.min(1.0)).ln(), max.ln()).exp();
                self.pick(&[min, max, anywhere, anywhere])
            }
            (Some(slider), _) => self.between(slider.from, slider.to),
            (_, Some(Literal::Number(default))) if default != 0.0 => default * self.between(0.8, 1.25),
            _ if whole => min + self.pick(&[0.0, 0.0, 1.0, 2.0, 3.0, 7.0]),
            _ => self.between(min, max.min(min + 2.0)),
        };
        (if whole { number.round() } else { number }).clamp(min, max)
    }

    fn file(&mut self, key: &str) -> String {
        let tile = |tile: usize| [format!("t{tile}_cache"), format!("t{tile}_router")];
        let blocks: Vec<String> = (0..self.tiles).flat_map(tile).collect();
        match key {
            "floorplan" => {
                let place = |block: usize| format!("{}e-3 {}e-3", block % 4, 2 * (block / 4));
                (0..blocks.len())
                    .map(|block| format!("{} 1e-3 2e-3 {}\n", blocks[block], place(block)))
                    .collect()
            }
            "power" => self.trace(&blocks, 0.0, 4.0),
            "temperatures" if self.chance(0.5) => self.trace(&blocks, 40.0, 110.0),
            "temperatures" => self.trace(&blocks, 310.0, 390.0),
            "agingTable" => {
                let rows = |key: &str| format!("{key} 9e4 7e4 8e4\n").repeat(self.tiles.min(2));
                ["#", "0", "1", "2", "0,1", "0,2", "2,1"].map(rows).concat()
            }
            "file" => format!("-r_convec {}\n-leakage_used {}\n", self.between(0.0, 2.0), self.pick(&[0, 1])),
            "layers" => {
                let (lateral, thickness) = (self.pick(&["Y", "N"]), self.pick(&[2e-5, 1e-8, 0.01]));
                format!("0\nY\nY\nsilicon\n1e-4\ndie.flp\n1\n{lateral}\nN\n4e6\n0.25\n{thickness}\ndie.flp\n")
            }
            "mcpat" => crate::mcpat::writer::Chip::of_like_cores(self.tiles).report(self.pick(&[1, 5])),
            "materials" => format!("a\nsolid\n{}\n2e6\nb\nsolid\n4\n4e6\n", self.between(1.0, 400.0)),
            other => panic!("the generator makes no file for {other}"),
        }
    }

    fn trace(&mut self, blocks: &[String], least: f64, most: f64) -> String {
        let step = self.pick(&[None, None, Some(0.05), Some(1e-9), Some(1e6)]);
        let mut text = format!("{}{}\n", if step.is_some() { "time " } else { "" }, blocks.join(" "));
        for sample in 0..self.pick(&[1, 2, 30]) {
            text.extend(step.map(|step| format!("{} ", step * f64::from(sample))));
            for _ in blocks {
                let wild = self.chance(0.1 * self.wildness);
                let value = if wild { self.pick(&[0.0, 1e-300, 1e3]) } else { self.between(least, most) };
                text += &format!("{value:e} ");
            }
            text.push('\n');
        }
        text
    }
}
