//! The lives that are played back are drawn from the model whose answer stands above them.

use crate::support::*;
use corelife::lifetime::{Answer, EventKind, Question, SamplePath};
use corelife::scenario::{Job, no_files};
use serde_json::{Value, json};

fn stories(scenario: &Value, count: u32) -> Vec<SamplePath> {
    let job = Job::new(scenario.clone(), &no_files).unwrap();
    let story = |chip| match job.answer(Question::Story { chip }).unwrap() {
        Answer::Story(story) => story,
        other => panic!("{other:?}"),
    };
    (0..count).map(story).collect()
}

fn mean_end(stories: &[SamplePath]) -> Value {
    estimate_of(&stories.iter().map(|story| story.end).collect::<Vec<_>>())
}

#[test]
fn played_cores_live_as_long_as_the_report_says() {
    let small = json!({ "cores": 6, "active": 3, "required": 2, "load": 1.5, "life": { "kind": "weibull", "shape": 2 } });
    let imperfect = with(&small, json!({ "scaleSpare": 5, "switchSuccess": 0.6 }));
    for changes in [json!({}), small, imperfect] {
        let scenario = with(&example("redundancy"), changes);
        let stories = stories(&scenario, 20_000);
        assert_agree(&mean_end(&stories), &run(&scenario)["mttf"]);
        let fatal = (at(&scenario, "cores") - at(&scenario, "required")) as usize + 1;
        assert!(stories.iter().all(|story| story.failures.len() == fatal && story.failures.is_sorted()));
    }
}

#[test]
fn played_faults_end_the_network_when_its_structure_says() {
    let scenario = with(&example("noc"), json!({ "faultInjection": false }));
    let stories = stories(&scenario, 20_000);
    assert_agree(&mean_end(&stories), &known(at(&run(&scenario), "structuralMttf")));
    assert!(stories.iter().all(|story| story.events.last().unwrap().kind == EventKind::Fails));
}
