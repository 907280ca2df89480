use super::to_js;
use crate::fields::{Problems, parse_json};
use crate::formats::text::decode;
use crate::{sampling, scenario};
use js_sys::{Function, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

fn pack(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data can be written")
}

fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("the bytes come from `pack`")
}

fn progress_callback(on_progress: &Function) -> impl Fn(f64) {
    |fraction| drop(on_progress.call1(&JsValue::NULL, &fraction.into()))
}

#[wasm_bindgen]
pub struct Job(scenario::Job);

#[wasm_bindgen]
impl Job {
    /// Validates a scenario. A file may be given as `{"path": "attachment:0"}`, to avoid encoding its bytes as JSON.
    #[wasm_bindgen(constructor)]
    pub fn new(json: &str, attachments: Vec<Uint8Array>) -> Result<Job, Problems> {
        let read = |path: &str| {
            let attached = path
                .strip_prefix("attachment:")
                .and_then(|index| attachments.get(index.parse::<usize>().ok()?));
            attached.map_or_else(|| scenario::no_files(path), |bytes| decode(bytes.to_vec()))
        };
        scenario::Job::new(parse_json(json)?, &read).map(Job)
    }

    #[wasm_bindgen(js_name = unusedFields)]
    pub fn unused_fields(&self) -> Vec<String> {
        self.0.unused_fields().to_vec()
    }

    #[wasm_bindgen(unchecked_return_type = "(Summary & Findings) | null")]
    pub fn preview(&self) -> JsValue {
        to_js(&self.0.preview())
    }

    pub fn plan(
        &self,
        #[wasm_bindgen(unchecked_param_type = "(fraction: number) => void")] on_progress: &Function,
    ) -> Result<Vec<u8>, Problems> {
        Ok(pack(&self.0.plan(scenario::draw_seed()?, &progress_callback(on_progress))?))
    }

    #[wasm_bindgen(js_name = warmUp)]
    pub fn warm_up(&self, plan: &[u8]) {
        self.0.warm_up(&unpack::<Vec<_>>(plan));
    }

    #[wasm_bindgen(js_name = followUp)]
    pub fn follow_up(
        &self,
        samples: &[u8],
        #[wasm_bindgen(unchecked_param_type = "(fraction: number) => void")] on_progress: &Function,
    ) -> Option<Vec<u8>> {
        self.0.follow_up(&unpack(samples), &progress_callback(on_progress)).as_ref().map(pack)
    }

    pub fn run(&self, batch: &[u8]) -> Vec<u8> {
        pack(&self.0.run(&unpack(batch)))
    }

    #[wasm_bindgen(
        unchecked_return_type = "SamplePath | Scene | HeatField | HotspotFiles | SensitivityParameters | Notice[] | string"
    )]
    pub fn answer(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Question")] question: JsValue,
    ) -> Result<JsValue, JsValue> {
        Ok(to_js(&self.0.answer(serde_wasm_bindgen::from_value(question)?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "(Summary & Findings) | null")]
    pub fn report(&self, samples: &[u8], is_stopped: bool) -> JsValue {
        let samples = unpack(samples);
        to_js(&if is_stopped { self.0.partial_report(&samples) } else { self.0.report(&samples) })
    }
}

#[wasm_bindgen]
pub struct Tracker(sampling::Tracker);

#[wasm_bindgen]
impl Tracker {
    #[wasm_bindgen(constructor)]
    pub fn new(plan: &[u8]) -> Tracker {
        Tracker(sampling::Tracker::new(unpack(plan)))
    }

    #[wasm_bindgen(js_name = nextBatch)]
    pub fn next_batch(&mut self) -> Option<Vec<u8>> {
        self.0.next_batch().as_ref().map(pack)
    }

    pub fn accept(&mut self, batch: &[u8], tally: &[u8]) {
        self.0.accept(&unpack(batch), unpack(tally));
    }

    #[wasm_bindgen(js_name = isFinished)]
    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    pub fn progress(&self) -> f64 {
        self.0.progress()
    }

    pub fn samples(&self) -> Vec<u8> {
        pack(&self.0.samples())
    }

    pub fn interim(&self) -> Vec<u8> {
        pack(&self.0.interim())
    }

    #[wasm_bindgen(js_name = startStage)]
    pub fn follow_with(&mut self, stage: &[u8]) {
        self.0.start_stage(unpack(stage));
    }
}

#[wasm_bindgen]
#[derive(Default)]
pub struct TimeLeft(scenario::TimeLeft);

#[wasm_bindgen]
impl TimeLeft {
    #[wasm_bindgen(constructor)]
    pub fn new() -> TimeLeft {
        Self::default()
    }

    pub fn estimate(&mut self, seconds: f64, fraction: f64) -> Option<f64> {
        self.0.estimate(seconds, fraction)
    }
}
