//! The crate's public items as they were released. This file must keep compiling: add to it, and change no line.
#![allow(deprecated, dead_code, clippy::type_complexity, clippy::let_unit_value)]

use corelife::*;

macro_rules! released {
    (struct $name:ty { $($field:ident: $type:ty),* }) => {
        let _ = |_value: &$name| { $(let _: &$type = &_value.$field;)* };
    };
    (enum $($name:ident)::+: $variants:pat) => {{
        use $($name)::+::*;
        let _ = |value: &$($name)::+| matches!(value, $variants);
    }};
    ($($function:ident)::+($($input:ty),*) -> $output:ty) => {
        let _: $output = $($function)::+($(any::<$input>()),*);
    };
}

fn any<T>() -> T {
    unreachable!("these functions are compiled, and never run")
}

#[rustfmt::skip]
fn released_fields() {
    let _: Option<fields::FileReader> = None::<&dyn Fn(&str) -> Result<String, String>>;
    released!(fields::allowed(&fields::Field) -> String);
    released!(fields::check_object(serde_json::Map<String, serde_json::Value>, &[fields::Field], fields::FileReader, &mut fields::Problems) -> fields::Checked);
    released!(fields::describe(&serde_json::Value) -> String);
    released!(enum fields::Checked: Absent | Refused | Number(_) | Default(_) | Flag(_) | Text(_) | List(_) | Object { given: _, fields: _, .. });
    released!(fields::Checked::get(&fields::Checked, &str) -> &fields::Checked);
    released!(fields::Checked::is_given(&fields::Checked) -> bool);
    released!(fields::Checked::as_number(&fields::Checked) -> Option<f64>);
    released!(fields::Checked::as_text(&fields::Checked) -> Option<&str>);
    released!(fields::Checked::number(&fields::Checked, &str) -> Option<f64>);
    released!(fields::Checked::count(&fields::Checked, &str) -> Option<usize>);
    released!(fields::Checked::flag(&fields::Checked, &str) -> Option<bool>);
    released!(fields::Checked::text(&fields::Checked, &str) -> Option<&str>);
    released!(fields::Checked::list(&fields::Checked, &str) -> Option<&[fields::Checked]>);
    released!(struct fields::Choice { value: &'static str, label: &'static str });
    released!(fields::Choice::new(&'static str, &'static str) -> fields::Choice);
    released!(struct fields::Field { key: &'static str, label: &'static str, help: &'static str, symbol: &'static str, unit: &'static str, kind: fields::Kind, required: bool, default: Option<fields::Literal> });
    released!(fields::Field::new(&'static str, &'static str, fields::Kind) -> fields::Field);
    released!(fields::Field::number(&'static str, &'static str, f64, f64) -> fields::Field);
    released!(fields::Field::whole(&'static str, &'static str, f64, f64) -> fields::Field);
    released!(fields::Field::number_or_endless(&'static str, &'static str, f64, f64) -> fields::Field);
    released!(fields::Field::flag(&'static str, &'static str, bool) -> fields::Field);
    released!(fields::Field::choice(&'static str, &'static str, &'static [fields::Choice]) -> fields::Field);
    released!(fields::Field::object(&'static str, &'static str, &'static [fields::Field]) -> fields::Field);
    released!(fields::Field::list(&'static str, &'static str, &'static fields::Field, usize, usize) -> fields::Field);
    released!(fields::Field::help(fields::Field, &'static str) -> fields::Field);
    released!(fields::Field::symbol(fields::Field, &'static str) -> fields::Field);
    released!(fields::Field::unit(fields::Field, &'static str) -> fields::Field);
    released!(fields::Field::optional(fields::Field) -> fields::Field);
    released!(fields::Field::or(fields::Field, fields::Literal) -> fields::Field);
    released!(fields::Field::or_number(fields::Field, f64) -> fields::Field);
    released!(fields::Field::or_text(fields::Field, &'static str) -> fields::Field);
    released!(enum fields::Kind: Number { range: _, .. } | Flag | Text { longest: _, .. } | Choice { choices: _, .. } | Object { fields: _, .. } | Name | Variant { variants: _, .. } | List { item: _, least: _, most: _, .. } | File);
    released!(enum fields::Literal: Number(_) | Flag(_) | Text(_) | Texts(_) | Null(_));
    released!(struct fields::Range { min: f64, max: f64, whole: bool, endless: bool });
    released!(fields::Range::holds(&fields::Range, f64) -> bool);
    released!(struct fields::Variant { value: &'static str, label: &'static str, fields: &'static [fields::Field] });
    released!(fields::parse_json(&str) -> Result<serde_json::Value, fields::Problems>);
    released!(struct fields::Problem { path: String, message: String });
    released!(struct fields::Problems {  });
    released!(fields::Problems::one(&str, &str) -> fields::Problems);
    released!(fields::Problems::add(&mut fields::Problems, &str, &str) -> ());
    released!(fields::Problems::is_empty(&fields::Problems) -> bool);
    released!(fields::closest(&str, std::vec::IntoIter<&str>) -> Option<&str>);
    released!(fields::fold_case(&str) -> String);
    released!(fields::grouped(u64) -> String);
    released!(fields::quote(&str) -> String);
    released!(fields::quote_some(Vec<&str>) -> String);
    released!(fields::show(f64) -> String);
    released!(fields::to_digits(f64, usize) -> f64);
}

#[rustfmt::skip]
fn released_formats() {
    let _: usize = formats::aging_table::MOST_CORES;
    let _: std::ops::RangeInclusive<f64> = formats::aging_table::SCALES;
    released!(struct formats::aging_table::History { parent: u32, last_failed: u16, failures: u16, set: u128, rows: Vec<u32>, line: u32 });
    released!(struct formats::aging_table::AgingTable { cores: usize, histories: Vec<formats::aging_table::History> });
    released!(formats::aging_table::AgingTable::read(&str) -> Result<formats::aging_table::AgingTable, String>);
    released!(formats::aging_table::AgingTable::scales(&formats::aging_table::AgingTable, u32) -> &[f64]);
    released!(formats::aging_table::AgingTable::after(&formats::aging_table::AgingTable, u32, usize) -> Option<u32>);
    released!(formats::aging_table::AgingTable::failed(&formats::aging_table::AgingTable, u32) -> Vec<usize>);
    released!(formats::aging_table::AgingTable::depth(&formats::aging_table::AgingTable) -> usize);
    released!(formats::aging_table::set_mark(usize) -> u128);
    released!(formats::aging_table::key(&[usize]) -> String);
    let _: usize = formats::floorplan::MOST_BLOCKS;
    released!(formats::floorplan::read_floorplan(&str, &mut Vec<String>) -> Result<physics::floorplan::Floorplan, String>);
    released!(struct formats::inspect::Inspection { kind: formats::kind::FileKind, names: Vec<String>, samples: Option<usize>, times: Option<Vec<f64>>, values: formats::inspect::Values, warnings: Vec<String> });
    released!(enum formats::inspect::Values: Numbers(_) | Samples(_) | Other(_));
    released!(formats::inspect::inspect(&str) -> Result<formats::inspect::Inspection, String>);
    released!(formats::inspect::describe(formats::kind::FileKind, usize, Option<usize>) -> String);
    released!(struct formats::inspect::Glance { kind: formats::kind::FileKind, description: String, holds: Option<&'static str>, settings: Vec<(&'static str, f64)>, warnings: Vec<String> });
    released!(formats::inspect::glance(&str, bool) -> Result<formats::inspect::Glance, String>);
    released!(enum formats::kind::FileKind: Floorplan | Trace | Steady | Package | AgingTable | Scenario);
    released!(formats::kind::FileKind::description(formats::kind::FileKind) -> &'static str);
    released!(formats::kind::detect(&str) -> Result<formats::kind::FileKind, String>);
    released!(formats::kind::expect_kind(&str, &[formats::kind::FileKind]) -> Result<(), String>);
    released!(struct formats::names::Names {  });
    released!(formats::names::Names::new(Vec<&str>) -> Result<formats::names::Names, [usize; 2]>);
    released!(formats::names::Names::find(&formats::names::Names, &str) -> Option<usize>);
    released!(struct formats::names::Numbering {  });
    released!(formats::names::Numbering::number(&mut formats::names::Numbering, String) -> usize);
    released!(formats::names::Numbering::has(&formats::names::Numbering, &str) -> bool);
    released!(formats::names::Numbering::count(&formats::names::Numbering) -> usize);
    let _: [&str; 17] = formats::package::KEYS;
    released!(struct formats::package::Setting { key: &'static str, value: f64, line: usize });
    released!(formats::package::read_package(&str, &mut Vec<String>) -> Result<Vec<formats::package::Setting>, String>);
    let _: usize = formats::text::MOST_BYTES;
    released!(formats::text::decode(Vec<u8>) -> Result<String, String>);
    released!(formats::text::read_text(&[u8]) -> Result<String, String>);
    released!(formats::text::read_text_file(&std::path::Path) -> Result<String, String>);
    let _: usize = formats::trace::MOST_VALUES;
    released!(struct formats::trace::Trace { steady: bool, names: Vec<String>, values: Vec<f64>, times: Option<Vec<f64>> });
    released!(formats::trace::Trace::read(&str) -> Result<formats::trace::Trace, String>);
    released!(formats::trace::Trace::samples(&formats::trace::Trace) -> usize);
    released!(formats::trace::Trace::line_of(&formats::trace::Trace, usize, usize) -> u32);
    released!(formats::trace::Trace::seconds(&formats::trace::Trace) -> Option<f64>);
    released!(formats::trace::Trace::weights(&formats::trace::Trace) -> Vec<f64>);
}

#[rustfmt::skip]
fn released_lifetime() {
    released!(struct lifetime::CurvePoint { time: f64, value: f64, low: f64, high: f64 });
    released!(lifetime::CurvePoint::new(f64, sampling::Estimate) -> lifetime::CurvePoint);
    released!(struct lifetime::Curves { reliability_at: Vec<lifetime::CurvePoint>, percentiles: Vec<lifetime::Percentile>, reliability: Vec<lifetime::CurvePoint>, hazard: Vec<lifetime::CurvePoint> });
    released!(struct lifetime::Percentile { percent: f64, value: f64, low: f64, high: f64 });
    released!(lifetime::ExactLife::at(&dyn lifetime::ExactLife, f64) -> (f64, f64));
    released!(lifetime::ExactLife::error(&dyn lifetime::ExactLife) -> f64);
    released!(struct lifetime::Weibull { scale: f64, shape: f64 });
    released!(lifetime::Weibull::with_mean(f64, f64) -> lifetime::Weibull);
    released!(lifetime::exact_curves(&dyn lifetime::ExactLife, f64, &lifetime::Solver) -> lifetime::Curves);
    released!(lifetime::exact_mean(&dyn lifetime::ExactLife, f64) -> f64);
    released!(lifetime::sampled_curves(&sampling::Sample, &lifetime::Solver) -> lifetime::Curves);
    released!(lifetime::sampled_reliability(&sampling::Sample) -> Vec<lifetime::CurvePoint>);
    released!(lifetime::sampling_warnings(&sampling::Samples) -> Vec<String>);
    released!(enum lifetime::Method: Exact | MonteCarlo);
    let _: fields::Field = lifetime::SOLVER;
    released!(struct lifetime::Solver { method: Option<lifetime::Method>, sampling: sampling::SamplingOptions, seed: Option<u64>, curves: bool, times: Vec<f64>, sorted_times: Vec<f64> });
    released!(lifetime::Solver::read(&fields::Checked) -> Option<lifetime::Solver>);
    released!(lifetime::Solver::needs_distribution(&lifetime::Solver) -> bool);
    released!(lifetime::Solver::full_goal(&lifetime::Solver) -> sampling::Goal);
    let _: fields::Field = lifetime::TIMES;
    released!(lifetime::time_unit(&'static str) -> fields::Field);
    released!(enum lifetime::Answer: Story(_) | Scene(_) | Text(_));
    released!(enum lifetime::Question: Story { chip: _, .. } | Scene { chip: _, time: _, .. } | AgingTable { .. });
    released!(struct lifetime::Scene { values: Vec<Option<f64>>, caption: String });
    released!(struct lifetime::Story { failures: Vec<f64>, end: f64, cause: String, range: [f64; 2] });
    released!(struct lifetime::Lifetime { mttf: sampling::Estimate, method: lifetime::Method, curve_method: lifetime::Method, trials: Option<u64>, sampler: Option<sampling::Sampler>, standard_deviation: Option<f64>, curves: lifetime::Curves });
    released!(lifetime::Lifetime::exact(sampling::Estimate, lifetime::Curves) -> lifetime::Lifetime);
    released!(lifetime::Lifetime::sampled(&sampling::Sample, Option<sampling::Estimate>, &lifetime::Solver) -> lifetime::Lifetime);
}

#[rustfmt::skip]
fn released_models() {
    released!(struct models::chip::ChipFindings { blocks: Vec<_>, mechanisms: Vec<_>, first_failure_mttf: f64, weakest_mechanism_mttf: f64, mttf_without_routers: Option<f64>, temperature_unit: Option<&'static str>, samples: Option<usize>, degradation: Option<models::chip::DegradationFindings> });
    released!(struct models::chip::DegradationFindings { tiles: Vec<_>, spare_tiles: Vec<String>, required: usize, causes: _, working_cores: Vec<_>, search: Option<_> });
    let _: models::ModelEntry = models::chip::ENTRY;
    released!(struct models::management::ManagementFindings { unmanaged_mttf: f64, gain: f64, target: f64, target_met: bool, performance_loss: f64, migrations: usize, estimator_error: f64, estimator_test_error: f64, training_examples: usize, tiles: Vec<_>, thread_watts: Vec<f64>, managed: Vec<_>, unmanaged: Vec<_> });
    let _: models::ModelEntry = models::management::ENTRY;
    let _: models::ModelEntry = models::markov::ENTRY;
    released!(struct models::markov::StateFindings { name: String, mean_time: f64, ending_chance: f64, probability: Vec<f64> });
    released!(struct models::markov::MarkovFindings { mean_time_to_absorption: f64, availability: Vec<lifetime::CurvePoint>, state_times: Vec<f64>, states: Vec<models::markov::StateFindings> });
    let _: models::ModelEntry = models::multicore::ENTRY;
    released!(struct models::multicore::MulticoreFindings { cores: usize, phases: usize, fewest_cores: usize, kelvin: Option<Vec<f64>>, scales: Vec<f64>, first_failure_chance: Vec<f64>, baselines: Option<_>, baseline_details: Option<Vec<_>> });
    released!(struct models::noc::NocFindings { routers: usize, network_rate: f64, fit: f64, raf: f64, router_rate: f64, router_fit: f64, router_mttf: Option<f64>, router_raf: Option<f64>, modules: Vec<_>, failure_cases: _, raf_by_size: Vec<_>, improvements: Vec<_>, structural_mttf: f64, structural: lifetime::Curves, injection: Option<_> });
    let _ = models::noc::NocFindings::new;
    let _: models::ModelEntry = models::noc::ENTRY;
    let _: models::ModelEntry = models::redundancy::ENTRY;
    released!(struct models::redundancy::RedundancyFindings { load: f64, sojourn: Vec<f64>, working_cores: Vec<usize>, utilization: Vec<f64>, response_time: Option<Vec<Option<f64>>>, published: Vec<_>, design_search: Option<_> });
    let _: &[models::ModelEntry] = models::MODELS;
    released!(enum models::Findings: Redundancy(_) | Multicore(_) | Chip(_) | Management(_) | Noc(_) | Markov(_));
    released!(struct models::ModelEntry { name: &'static str, fields: &'static [&'static [fields::Field]], read: fn(&fields::Checked, &mut fields::Problems) -> Option<Box<dyn models::Model>> });
    let _: u32 = models::MAIN;
    released!(models::Model::time_unit(&dyn models::Model) -> &str);
    released!(models::Model::plan(&dyn models::Model, &lifetime::Solver, u64, numeric::Progress) -> Result<Vec<(u32, sampling::Goal)>, fields::Problems>);
    released!(models::Model::simulation(&dyn models::Model, u32) -> Box<dyn sampling::Simulation>);
    released!(models::Model::outcome(&dyn models::Model, &lifetime::Solver, &sampling::Samples) -> Option<models::Outcome>);
    released!(models::Model::answer(&dyn models::Model, lifetime::Question, u64) -> Result<lifetime::Answer, fields::Problems>);
    released!(struct models::Outcome { lifetime: lifetime::Lifetime, findings: models::Findings, warnings: Vec<String> });
}

#[rustfmt::skip]
fn released_native() {
    released!(native::evaluate(&str) -> Result<scenario::Report, fields::Problems>);
    released!(corelife::evaluate(&str) -> Result<scenario::Report, fields::Problems>);
    released!(native::run(&scenario::Job, &(dyn Fn(f64) + Sync)) -> Result<scenario::Report, fields::Problems>);
}

#[rustfmt::skip]
fn released_numeric() {
    released!(numeric::binomial::for_likely_counts(usize, usize, f64, fn(usize, f64)) -> ());
    released!(numeric::binomial::at_most(usize, usize, f64) -> (f64, f64));
    released!(numeric::binomial::hazard_beyond(usize, usize, f64) -> f64);
    released!(struct numeric::cache::Cache<u8> {  });
    released!(numeric::cache::Cache::new(usize) -> numeric::cache::Cache<u8>);
    released!(numeric::cache::Cache::get_or_make(&numeric::cache::Cache<u8>, u64, fn() -> Result<u8, u8>) -> Result<std::sync::Arc<u8>, u8>);
    released!(numeric::cache::fingerprint(u8, Vec<f64>) -> u64);
    released!(struct numeric::cholesky::SparseMatrix { diagonal: Vec<f64>, later: Vec<Vec<(u32, f64)>> });
    released!(struct numeric::cholesky::Separator { unknowns: usize, children: usize });
    released!(struct numeric::cholesky::Cholesky {  });
    released!(numeric::cholesky::Cholesky::new(&numeric::cholesky::SparseMatrix, &[numeric::cholesky::Separator], numeric::Progress) -> Option<numeric::cholesky::Cholesky>);
    released!(numeric::cholesky::Cholesky::solve(&numeric::cholesky::Cholesky, &mut [f64]) -> ());
    released!(numeric::cholesky::factor_dense(&mut [f64], usize, usize) -> Option<()>);
    released!(numeric::cholesky::solve_dense(&[f64], &mut [f64]) -> ());
    released!(numeric::cholesky::dot(&[f64], &[f64]) -> f64);
    let _: usize = numeric::interpolation::STENCIL_WIDTH;
    released!(struct numeric::interpolation::Stencil {  });
    released!(numeric::interpolation::Stencil::at(f64) -> numeric::interpolation::Stencil);
    released!(numeric::interpolation::Stencil::read(&numeric::interpolation::Stencil, &[f64], usize) -> f64);
    let _: Option<numeric::neural::Example> = None::<(Vec<f32>, Vec<f32>)>;
    released!(struct numeric::neural::NeuralNetwork {  });
    released!(numeric::neural::NeuralNetwork::new([usize; 3], [&dyn Fn(usize, usize) -> bool; 2], &mut dyn FnMut() -> f64) -> numeric::neural::NeuralNetwork);
    released!(numeric::neural::NeuralNetwork::predict(&numeric::neural::NeuralNetwork, &[f32]) -> Vec<f32>);
    released!(numeric::neural::NeuralNetwork::train(&mut numeric::neural::NeuralNetwork, &[numeric::neural::Example], &[f32], usize, numeric::Progress) -> ());
    released!(numeric::quadrature::integrate(&dyn Fn(f64) -> f64, f64, f64, f64) -> (f64, f64));
    released!(numeric::roots::falling_crossing(fn(f64) -> f64, f64, f64) -> f64);
    released!(numeric::series::multiply(&mut [f64], &[f64]) -> ());
    released!(numeric::series::coefficient(&[f64], &[f64], usize) -> f64);
    released!(numeric::series::raise(&[f64], usize, &mut [f64]) -> ());
    released!(numeric::sort::sort_words(&mut [u64]) -> ());
    released!(numeric::sort::rank(f64) -> u64);
    released!(numeric::sort::sort_numbers(&mut [f64]) -> ());
    released!(numeric::sort::ascending(Vec<f64>) -> Vec<usize>);
    released!(numeric::special::normal_tail(f64) -> f64);
    released!(numeric::special::normal_quantile(f64) -> f64);
    released!(numeric::special::lower_normal_quantiles(wide::f64x4) -> wide::f64x4);
    released!(numeric::special::normal_factor(f64) -> f64);
    released!(numeric::special::student_factor(f64, f64) -> f64);
    released!(numeric::special::power(f64, f64) -> f64);
    let _: Option<numeric::Progress> = None::<&dyn Fn(f64)>;
    released!(numeric::part_of(numeric::Progress, f64, f64) -> _);
    released!(numeric::add_scaled(&mut [f64], &[f64], f64) -> ());
}

#[rustfmt::skip]
fn released_physics() {
    released!(struct physics::black::Black { a0: f64, current_density: f64, exponent: f64, activation_energy: f64 });
    released!(physics::black::Black::mean_life(&physics::black::Black, f64) -> f64);
    released!(struct physics::floorplan::Rectangle { corner: [f64; 2], size: [f64; 2] });
    released!(physics::floorplan::Rectangle::end(&physics::floorplan::Rectangle, usize) -> f64);
    released!(physics::floorplan::Rectangle::area(&physics::floorplan::Rectangle) -> f64);
    released!(physics::floorplan::Rectangle::centre(&physics::floorplan::Rectangle) -> [f64; 2]);
    released!(physics::floorplan::Rectangle::overlap(&physics::floorplan::Rectangle, &physics::floorplan::Rectangle, usize) -> f64);
    released!(physics::floorplan::Rectangle::around(Vec<physics::floorplan::Rectangle>) -> physics::floorplan::Rectangle);
    released!(struct physics::floorplan::Floorplan { names: Vec<String>, blocks: Vec<physics::floorplan::Rectangle>, unplaced: Option<usize> });
    released!(struct physics::heat::Network {  });
    released!(physics::heat::Network::steady(&[physics::floorplan::Rectangle], &physics::heat::Package, numeric::Progress) -> Result<std::sync::Arc<physics::heat::Network>, String>);
    released!(physics::heat::Network::new(&[physics::floorplan::Rectangle], &physics::heat::Package, f64, f64, numeric::Progress) -> Result<physics::heat::Network, String>);
    released!(physics::heat::Network::rises(&physics::heat::Network, &[f64]) -> Vec<f64>);
    released!(physics::heat::steady_rises(&[physics::floorplan::Rectangle], &physics::heat::Package, &[f64], numeric::Progress) -> Result<std::sync::Arc<Vec<f64>>, String>);
    released!(struct physics::heat::Layer { thickness: f64, conductivity: f64, heat_capacity: f64 });
    released!(struct physics::heat::Package { layers: [physics::heat::Layer; 4], spreader_side: f64, sink_side: f64, convection_resistance: f64, convection_capacity: f64 });
    released!(physics::heat::Package::time_constants(&physics::heat::Package, f64) -> (f64, f64));
    released!(physics::heat::Package::numbers(&physics::heat::Package) -> _);
    released!(struct physics::heat::Dynamics { time_constants: [f64; 9] });
    released!(physics::heat::Dynamics::of(&[physics::floorplan::Rectangle], &physics::heat::Package, &[physics::heat::Pattern], numeric::Progress) -> Result<std::sync::Arc<physics::heat::Dynamics>, String>);
    released!(physics::heat::Dynamics::settled(&physics::heat::Dynamics, &[f64]) -> Vec<f64>);
    released!(physics::heat::Dynamics::rises(&physics::heat::Dynamics, &[f64]) -> Vec<f64>);
    released!(physics::heat::Dynamics::advance(&physics::heat::Dynamics, &mut [f64], &[f64], f64) -> Vec<f64>);
    let _: Option<physics::heat::Pattern> = None::<Vec<(usize, f64)>>;
    released!(physics::heat::patterns_key(&[physics::floorplan::Rectangle], &physics::heat::Package, &[physics::heat::Pattern]) -> u64);
    released!(physics::heat::steady_responses(&[physics::floorplan::Rectangle], &physics::heat::Package, &[physics::heat::Pattern], numeric::Progress) -> Result<std::sync::Arc<Vec<Vec<f64>>>, String>);
    released!(enum physics::life::LifeLaw: Weibull { shape: _, .. } | LinearFailureRate { a: _, b: _, .. } | Lognormal { sigma: _, .. });
    let _: physics::life::LifeLaw = physics::life::LifeLaw::EXPONENTIAL;
    released!(physics::life::LifeLaw::constant_rate(physics::life::LifeLaw) -> Option<f64>);
    released!(physics::life::LifeLaw::cumulative_hazard(physics::life::LifeLaw, f64) -> f64);
    released!(physics::life::LifeLaw::log_rate(physics::life::LifeLaw, f64, f64) -> f64);
    released!(physics::life::LifeLaw::survival_and_density(physics::life::LifeLaw, f64) -> (f64, f64));
    released!(physics::life::LifeLaw::survivals(physics::life::LifeLaw, wide::f64x4) -> wide::f64x4);
    released!(physics::life::LifeLaw::wear_at(physics::life::LifeLaw, f64) -> f64);
    released!(physics::life::LifeLaw::draw(physics::life::LifeLaw, &[wide::u32x4]) -> Vec<wide::f64x4>);
    released!(physics::life::LifeLaw::hazards_to_lives(physics::life::LifeLaw, &mut [wide::f64x4]) -> ());
    released!(physics::life::LifeLaw::steepness(physics::life::LifeLaw, f64) -> f64);
    released!(physics::life::weibull_mean_residual(f64, f64) -> f64);
    released!(enum physics::mechanisms::Mechanism: Tddb { a: _, b: _, x: _, y: _, z: _, unit_volts: _, .. } | Nbti { a: _, b: _, c: _, d: _, beta: _, .. } | Electromigration { energy: _, .. } | StressMigration { energy: _, exponent: _, stress_free: _, .. } | ThermalCycling { exponent: _, .. });
    released!(physics::mechanisms::Mechanism::log_life(&physics::mechanisms::Mechanism, physics::mechanisms::Conditions) -> Option<f64>);
    released!(physics::mechanisms::Mechanism::out_of_range(&physics::mechanisms::Mechanism) -> String);
    released!(struct physics::mechanisms::Conditions { kelvin: f64, volts: f64, ambient: f64 });
    let _: f64 = physics::BOLTZMANN;
    let _: f64 = physics::HOURS_IN_YEAR;
    let _: f64 = physics::ZERO_CELSIUS;
}

#[rustfmt::skip]
fn released_plot() {
    released!(struct plot::Chart { x: _, y: _, series: Vec<_>, rules: Vec<_> });
    released!(struct plot::HeatMap { boxes: Vec<[f64; 4]>, values: Vec<Option<f64>>, scale: _, labels: Vec<String>, arrows: Vec<[usize; 2]> });
    released!(enum plot::Picture: Chart(_) | HeatMap(_));
    let _: Option<plot::Rgb> = None::<[u8; 3]>;
    released!(struct plot::Look { width: f64, height: f64, zoom: f64, background: [u8; 3], text: [u8; 3], grid: [u8; 3], palette: Vec<[u8; 3]>, title: Option<String> });
    released!(struct plot::Frame { x: _, y: _ });
    released!(plot::draw(plotters::prelude::SVGBackend, &plot::Picture, &plot::Look) -> Result<plot::Frame, String>);
    released!(plot::svg(&plot::Picture, &plot::Look) -> Result<String, String>);
}

#[rustfmt::skip]
fn released_sampling() {
    released!(sampling::Simulation::dimensions(&dyn sampling::Simulation) -> usize);
    released!(sampling::Simulation::suits_sobol(&dyn sampling::Simulation) -> bool);
    released!(sampling::Simulation::cost(&dyn sampling::Simulation) -> f64);
    released!(sampling::Simulation::extras(&dyn sampling::Simulation) -> usize);
    released!(sampling::Simulation::simulate(&dyn sampling::Simulation, &[wide::u32x4], &mut [f64], &mut [f64]) -> ());
    released!(struct sampling::Ticket { key: u32 });
    released!(sampling::run_batch(&dyn sampling::Simulation, &sampling::Ticket, &[f64]) -> sampling::Tally);
    released!(enum sampling::Sampler: Plain | Sobol);
    released!(struct sampling::Stream {  });
    let _: usize = sampling::Stream::DIMENSIONS;
    released!(sampling::Stream::new(u64, u64) -> sampling::Stream);
    released!(sampling::Stream::for_trials(&[wide::u32x4]) -> _);
    released!(sampling::Stream::uniform(&mut sampling::Stream) -> f64);
    released!(sampling::Stream::exponential(&mut sampling::Stream) -> f64);
    released!(sampling::exponentials(&[wide::u32x4]) -> Vec<wide::f64x4>);
    released!(sampling::independent_draws(u64, u64, usize) -> Vec<wide::u32x4>);
    released!(sampling::unit(u32) -> f64);
    released!(struct sampling::Estimate { value: f64, low: f64, high: f64 });
    released!(sampling::Estimate::around(f64, f64) -> sampling::Estimate);
    released!(sampling::Estimate::rounded(f64) -> sampling::Estimate);
    released!(sampling::Estimate::share(f64, f64, f64) -> sampling::Estimate);
    released!(sampling::Estimate::relative_error(&sampling::Estimate) -> f64);
    released!(struct sampling::Survival {  });
    released!(sampling::Survival::at(&sampling::Survival, f64) -> f64);
    released!(sampling::Survival::time_of(&sampling::Survival, f64) -> [f64; 3]);
    released!(enum sampling::Goal: MeanAndCurve | Mean | Curve);
    released!(struct sampling::Recipe { seed: u64, sampler: sampling::Sampler, confidence: f64, precision: Option<f64> });
    released!(sampling::Recipe::new(u32, &dyn sampling::Simulation, sampling::Goal, &sampling::SamplingOptions, u64) -> sampling::Recipe);
    released!(struct sampling::SamplingOptions { precision: f64, confidence: f64, max_trials: u64, trials: Option<u64>, plain: bool });
    released!(struct sampling::Tally {  });
    released!(sampling::Tally::trials(&sampling::Tally) -> u64);
    released!(struct sampling::Sample { recipe: sampling::Recipe });
    released!(sampling::Sample::trials(&sampling::Sample) -> u64);
    released!(sampling::Sample::mean(&sampling::Sample) -> sampling::Estimate);
    released!(sampling::Sample::deviation(&sampling::Sample) -> f64);
    released!(sampling::Sample::extras(&sampling::Sample) -> Vec<f64>);
    released!(sampling::Sample::survival(&sampling::Sample) -> sampling::Survival);
    released!(sampling::Sample::outlasting(&sampling::Sample) -> Vec<f64>);
    released!(sampling::Sample::interval(&sampling::Sample) -> _);
    released!(sampling::Sample::fell_short(&sampling::Sample) -> bool);
    released!(struct sampling::Samples { complete: bool });
    released!(sampling::Samples::get(&sampling::Samples, u32) -> Option<&sampling::Sample>);
    released!(sampling::Samples::iter(&sampling::Samples) -> _);
    released!(struct sampling::Tracker {  });
    released!(sampling::Tracker::new(Vec<sampling::Recipe>) -> sampling::Tracker);
    released!(sampling::Tracker::next_ticket(&mut sampling::Tracker) -> Option<sampling::Ticket>);
    released!(sampling::Tracker::accept(&mut sampling::Tracker, &sampling::Ticket, sampling::Tally) -> ());
    released!(sampling::Tracker::is_finished(&sampling::Tracker) -> bool);
    released!(sampling::Tracker::progress(&sampling::Tracker) -> f64);
    released!(sampling::Tracker::samples(&sampling::Tracker) -> sampling::Samples);
    released!(sampling::run_here(&dyn sampling::Simulation, sampling::Recipe, &[f64]) -> sampling::Sample);
}

#[rustfmt::skip]
fn released_scenario() {
    released!(struct scenario::Job {  });
    released!(scenario::Job::new(serde_json::Value, fields::FileReader) -> Result<scenario::Job, fields::Problems>);
    released!(scenario::Job::plan(&scenario::Job, u64, numeric::Progress) -> Result<Vec<sampling::Recipe>, fields::Problems>);
    released!(scenario::Job::run(&scenario::Job, &sampling::Ticket) -> sampling::Tally);
    released!(scenario::Job::answer(&scenario::Job, lifetime::Question) -> Result<lifetime::Answer, fields::Problems>);
    released!(scenario::Job::report(&scenario::Job, &sampling::Samples) -> Option<scenario::Report>);
    released!(scenario::draw_seed() -> Result<u64, fields::Problems>);
    released!(scenario::no_files(&str) -> Result<String, String>);
    released!(struct scenario::Report { summary: scenario::Summary, findings: models::Findings });
    released!(struct scenario::Summary { version: u32, complete: bool, time_unit: String, seed: Option<u64>, confidence: Option<f64>, warnings: Vec<String>, lifetime: lifetime::Lifetime });
    let _: u32 = scenario::VERSION;
    released!(scenario::fields_of(&models::ModelEntry) -> Vec<fields::Field>);
}

#[rustfmt::skip]
fn released_since() {
    released!(struct fields::Lever { path: String, label: &'static str, unit: &'static str, is_assumption: bool, value: f64, values: Vec<f64> });
    released!(struct fields::Step {  });
    released!(struct fields::DefaultWhen { key: &'static str, value: &'static str, default: f64 });
    released!(struct fields::Field { default_when: Option<fields::DefaultWhen>, slider: Option<fields::Slider>, is_difference: bool, or_file: bool, or_single: Option<&'static fields::Field>, counts_from_zero: bool, entry_labels: &'static [&'static str], is_section: bool, usual_most: Option<f64>, needs: &'static str, step: Option<fields::Step> });
    released!(enum fields::Kind: Files { most: _, .. });
    released!(struct fields::Slider { from: f64, to: f64, step: Option<f64> });
    released!(struct fields::Notice { code: fields::NoticeCode, message: String, path: String, line: Option<usize> });
    released!(enum fields::NoticeCode: DoubtfulUnit | UnusedField | IgnoredSetting | UnknownSetting | UnusedColumn | SkippedRow | DoubtfulHeader | OverlappingBlocks | Placeholder | WildSample | NeverHeats | UnpoweredBlocks | UnmatchedName | ImplausibleTemperature | TooHot | DoubtfulTiles | DroppedWork | NoRouters | TraceCutShort | TargetMissed | PoorEstimator | RestAgesFaster | MissingOrders | UnevenPhases | UnusedPhases | UnevenShares | InjectionSkipped | UnreachableStates | PrecisionNotReached | HeavyTail | StoppedEarly | ShortRun | NoCycles | FastCycles | BeyondTests | ManyFailures | ShapesDisagree | CountsDisagree | WeakFit | PackageEnlarged | LeakageTwice);
    let _: Vec<fields::Problem> = any::<fields::Problems>().0;
    released!(struct formats::inspect::Inspection { sample_seconds: Option<f64> });
    released!(struct formats::inspect::FilePreview { kind: formats::kind::FileKind, description: String, holds: Option<&'static str>, settings: Vec<(&'static str, f64)>, floorplans: Vec<String>, values: Vec<(String, f64)>, warnings: Vec<String> });
    released!(formats::inspect::preview(&str, bool) -> Result<formats::inspect::FilePreview, String>);
    released!(enum formats::kind::FileKind: Layers | Materials | Mission | Tests | Mcpat);
    released!(struct lifetime::CurvePoint { failed: Option<sampling::Estimate> });
    released!(struct lifetime::Curves { tail: Option<Vec<lifetime::CurvePoint>>, requirement: Option<lifetime::Verdict> });
    released!(struct lifetime::BlockToCool { name: String, layer: Option<usize>, cooling: lifetime::Cooling });
    released!(enum lifetime::Cooling: Power { from: _, to: _, edit: _, .. } | Temperature { kelvin: _, gain: _, .. });
    released!(struct lifetime::Levers { inputs: Vec<fields::Lever>, left_out: usize, blocks: Vec<lifetime::BlockToCool> });
    released!(struct lifetime::Requirement { time: f64, ppm: f64, hours: f64 });
    released!(lifetime::Requirement::share(&lifetime::Requirement) -> f64);
    released!(struct lifetime::Verdict { time: f64, ppm: f64, failed: sampling::Estimate, fit: Option<f64>, life: sampling::Estimate, met: bool, conclusive: bool, method: lifetime::Method, trials: Option<u64> });
    released!(struct lifetime::Solver { requirement: Option<lifetime::Requirement>, tail_precision: f64, tail_curve: bool });
    released!(enum lifetime::Answer: Notices(_) | HeatField(_) | HotspotFiles(_) | Levers(_));
    released!(struct lifetime::Event { time: f64, unit: usize, kind: lifetime::EventKind, module: Option<usize>, direction: Option<usize> });
    released!(enum lifetime::EventKind: Fails | Starts | Masked);
    released!(struct lifetime::HeatField { x: Vec<f64>, y: Vec<f64>, faces: Vec<Vec<f64>> });
    released!(struct lifetime::HotspotFiles { floorplan: String, power: String });
    released!(enum lifetime::Question: AgingTableNotices { .. } | HeatField { .. } | HotspotFiles { .. } | Levers { .. });
    released!(struct lifetime::Story { events: Vec<lifetime::Event> });
    released!(struct models::chip::BlockFindings { name: String, kelvin: f64, kelvin_min: Option<f64>, kelvin_max: Option<f64>, layer: Option<usize>, failure_share: f64, failure_share_per_mm2: f64, router: bool, passive: bool, size: [f64; 2], corner: Option<[f64; 2]>, watts: Option<f64>, given_watts: Option<f64>, leakage_watts: Option<f64> });
    released!(struct models::chip::ChipFindings { trace_seconds: Option<f64>, leakage_watts: Option<f64>, tile_count: Option<usize>, is_placement_ours: bool, mission: Option<models::MissionFindings>, calibration: Option<models::chip::CalibrationFindings> });
    released!(struct models::chip::CalibrationFindings { mttf: f64, kelvin: f64, is_default: bool, source: Option<String>, covered_years: Option<f64> });
    released!(struct models::management::ManagementFindings { throttled_mttf: f64, gain_over_throttling: f64, levelled_mttf: f64, simulated_seconds: f64 });
    released!(struct models::qualification::ConditionFindings { kelvin: f64, volts: f64, units: f64, failures: f64, points: Vec<models::qualification::FailedBy>, line: Vec<models::qualification::FailedBy>, median_hours: Option<f64>, own_shape: Option<f64>, voltage_acceleration: f64 });
    released!(struct models::qualification::Estimates { activation_energy_ev: sampling::Estimate, voltage_factor: sampling::Estimate, shape: Option<sampling::Estimate>, sigma: Option<sampling::Estimate>, log_likelihood: f64 });
    released!(struct models::qualification::FailedBy { hours: f64, failed: f64 });
    released!(struct models::qualification::MedianAt { kelvin: f64, hours: sampling::Estimate });
    released!(struct models::qualification::QualificationFindings { fit: f64, fit_interval: [f64; 2], covered_years: f64, covers_mission: bool, mission: models::MissionFindings, tests: Vec<models::qualification::TestFindings>, units_needed: Option<f64>, estimates: Option<models::qualification::Estimates>, conditions: Vec<models::qualification::ConditionFindings>, mission_line: Vec<models::qualification::FailedBy>, arrhenius: Vec<models::qualification::MedianAt>, for_chip: Option<serde_json::Value> });
    released!(struct models::qualification::TestFindings { name: String, kelvin: f64, hours: f64, acceleration: f64, years: f64 });
    let _: models::ModelEntry = models::qualification::ENTRY;
    released!(struct models::MissionFindings { years: f64, hours: f64, modes: Vec<models::ModeFindings>, test_hours: Option<f64> });
    released!(struct models::ModeFindings { name: String, hours: f64, time_share: f64, wear_share: f64, kelvin: f64 });
    released!(enum models::Findings: Qualification(_));
    released!(struct models::Outcome { notices: Vec<fields::Notice>, is_bound: bool, confidence: Option<f64> });
    released!(enum physics::mechanisms::Mechanism: Arrhenius(_));
    released!(struct physics::mechanisms::Arrhenius { energy: f64, voltage_factor: f64 });
    released!(physics::mechanisms::Arrhenius::log_life(&physics::mechanisms::Arrhenius, f64, f64) -> f64);
    released!(struct plot::SmoothField { bounds: [f64; 4], x: Vec<f64>, y: Vec<f64>, values: Vec<f64> });
    released!(struct plot::HeatMap { callouts: Vec<usize>, field: Option<plot::SmoothField>, mark: Option<[f64; 2]>, chosen: Option<usize> });
    released!(struct plot::Look { caption: Vec<String> });
    released!(struct sampling::Stage {  });
    released!(sampling::Tracker::follow_with(&mut sampling::Tracker, sampling::Stage) -> ());
    released!(sampling::Tracker::interim(&sampling::Tracker) -> sampling::Samples);
    released!(struct scenario::Assembled { scenario: serde_json::Value, scenario_file: Option<usize>, remarks: Vec<String> });
    released!(struct scenario::LooseFile { name: String, text: String, holds: Option<&'static str> });
    released!(scenario::assemble(Vec<scenario::LooseFile>) -> Result<scenario::Assembled, fields::Problems>);
    released!(scenario::Job::preview(&scenario::Job) -> Option<scenario::Report>);
    released!(scenario::Job::warm_up(&scenario::Job, &[sampling::Recipe]) -> ());
    released!(scenario::Job::follow_up(&scenario::Job, &sampling::Samples, numeric::Progress<'_>) -> Option<sampling::Stage>);
    released!(scenario::Job::report_so_far(&scenario::Job, &sampling::Samples) -> Option<scenario::Report>);
    released!(struct scenario::Summary { is_bound: bool, notices: Vec<fields::Notice> });
    released!(scenario::set_from_text(&mut serde_json::Value, &str, &str) -> Result<(), fields::Problems>);
    released!(struct scenario::Sweep {  });
    released!(scenario::Sweep::new(serde_json::Value, Vec<(String, serde_json::Value)>, u64) -> Result<scenario::Sweep, fields::Problems>);
    released!(scenario::Sweep::count(&scenario::Sweep) -> usize);
    released!(scenario::Sweep::values(&scenario::Sweep, usize) -> Vec<serde_json::Value>);
    released!(scenario::Sweep::scenario(&scenario::Sweep, usize) -> Result<serde_json::Value, fields::Problems>);
    released!(native::run_until(&scenario::Job, &(dyn Fn(f64) + Sync), &(dyn Fn() -> bool + Sync)) -> Result<scenario::Report, fields::Problems>);
}
