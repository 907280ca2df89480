use super::*;
use serde_json::{Value, json};

/// Parses `json` into a `T`, and returns it with the problems found in its fields.
pub(crate) fn parse_typed<T: Fields>(json: Value) -> (T, Problems) {
    let (Value::Object(object), mut problems) = (json, Problems::default()) else { panic!("not an object") };
    let checked = check_object(object, T::FIELDS, &|_| unreachable!(), &mut problems);
    (T::take_from(&mut CheckedObject::new(checked, "").unwrap()), problems)
}

choices! {
    enum Cooling {
        Air = ("air", "Air"),
        Water = ("water", "Water"),
    }
}

const COOLING: Declaration<Cooling> = choice::<Cooling>("cooling", "Cooling").or(Cooling::Air);

fields! {
    struct Fan {
        /// How fast it turns,
        /// at most.
        speed: f64 = number("speed", "Speed", 0.0, 9e3).or(2e3).or_when(&COOLING, "water", 500.0),
        blades: Option<usize> = count("blades", "Blades", 2, 9).optional(),
    }

    struct Case {
        cooling: Cooling = COOLING,
        fans: List<Fan> = list("fans", "Fans", &object("", "Fan"), 0, 4),
    }

    struct Computer {
        name: String = text("name", "Name", 9),
        case: Case,
        main_fan: Fan = section("mainFan", "Main fan"),
    }
}

#[test]
fn declaration_provides_metadata_and_typed_value() {
    let keys: Vec<&str> = Computer::FIELDS.iter().map(|field| field.key).collect();
    assert_eq!(keys, ["name", "cooling", "fans", "mainFan"]);
    assert_eq!(Fan::FIELDS[0].help, "How fast it turns, at most.");
    let (computer, problems) = parse_typed::<Computer>(json!({ "name": "a", "fans": [{ "blades": 3 }] }));
    assert!(problems.is_empty());
    assert_eq!((computer.name.value(), computer.case.cooling.value()), (Ok("a".into()), Ok(Cooling::Air)));
    let fan = computer.case.fans.entries().unwrap()[0];
    assert_eq!((fan.speed.value(), fan.blades.value()), (Ok(2e3), Ok(Some(3))));
    assert_eq!(
        (fan.speed.presence(), fan.blades.presence()),
        (("fans.0.speed", false), ("fans.0.blades", true))
    );
}

#[test]
fn invalid_value_is_an_error_and_other_fields_still_parse() {
    let (computer, problems) = parse_typed::<Computer>(json!({ "mainFan": { "blades": 1, "speed": 7 } }));
    let paths: Vec<&str> = problems.0.iter().map(|problem| problem.path.as_str()).collect();
    assert_eq!(paths, ["name", "mainFan.blades"]);
    let fan = computer.main_fan.get().unwrap();
    assert_eq!((fan.blades.value(), fan.speed.value()), (Err(Refused), Ok(7.0)));
}

#[test]
fn default_can_depend_on_a_choice() {
    let (computer, _) = parse_typed::<Computer>(json!({ "name": "a", "cooling": "water" }));
    assert_eq!(computer.main_fan.get().unwrap().speed.value(), Ok(500.0));
}
