//! Checks the solver against closed forms, and its methods against each other.

use super::*;
use crate::numeric::time_series::TimeSeries;
use crate::physics::floorplan::Rectangle;
use std::f64::consts::PI;

const SILICON: Material = Material { conductivity: 130.0, heat_capacity: 1.63e6 };
const PASTE: Material = Material { conductivity: 4.0, heat_capacity: 4e6 };
const COPPER: Material = Material { conductivity: 400.0, heat_capacity: 3.55e6 };
const SIDE: f64 = 0.01;
const HEAT_MODELS: [HeatModel; 2] = [HeatModel::Compact, HeatModel::Resolved];

fn rectangle(left: f64, bottom: f64, width: f64, height: f64) -> Rectangle {
    Rectangle { corner: [left, bottom], size: [width, height] }
}

fn packaged(layers: Vec<StackLayer>, convection_resistance: f64) -> Stack {
    Stack {
        layers,
        spreader: Plate { thickness: 1e-3, side: 0.03, material: COPPER },
        sink: Plate { thickness: 6.9e-3, side: 0.06, material: COPPER },
        convection_resistance,
        convection_capacity: 140.4,
    }
}

/// A silicon slab with its far face at ambient, split equally between the die, the spreader and the sink.
fn slab(thickness: f64, blocks: &[Rectangle]) -> ThermalModel {
    let third = Plate { thickness: thickness / 3.0, side: SIDE, material: SILICON };
    let layers = vec![StackLayer::uniform(thickness / 3.0, SILICON)];
    let stack =
        Stack { layers, spreader: third, sink: third, convection_resistance: 0.0, convection_capacity: 0.0 };
    ThermalModel::single_die(blocks, stack, HeatModel::Resolved)
}

fn rises(model: &ThermalModel, watts: &[f64]) -> Vec<f64> {
    model.steady_rises(watts, &|_| {}).unwrap().to_vec()
}

#[track_caller]
fn assert_within(actual: f64, expected: f64, relative: f64) {
    assert!((actual / expected - 1.0).abs() < relative, "{actual} is not within {relative} of {expected}");
}

#[test]
fn uniform_power_gives_series_resistance() {
    for (count, kind) in [1, 2, 32].into_iter().flat_map(|count| HEAT_MODELS.map(|kind| (count, kind))) {
        let layer = |index: u32| {
            StackLayer::uniform(2e-5 * f64::from(1 + index), [SILICON, PASTE][index as usize % 2])
        };
        let mut stack = packaged((0..count).map(layer).collect(), 0.2);
        (stack.spreader.side, stack.sink.side) = (SIDE, SIDE);
        let layer_resistance: f64 =
            stack.layers.iter().map(|layer| layer.thickness / layer.material.conductivity).sum();
        let model = ThermalModel::single_die(&[rectangle(0.0, 0.0, SIDE, SIDE)], stack, kind);
        assert_within(
            rises(&model, &[30.0])[0],
            30.0 * (0.2 + (layer_resistance + 7.9e-3 / 400.0) / (SIDE * SIDE)),
            1e-10,
        );
    }
}

#[test]
fn hot_spot_matches_fourier_series() {
    let thickness = 1.2e-3;
    for spot in [
        rectangle(0.0, 0.0, 0.002, SIDE),
        rectangle(0.003, 0.0041, 0.001, 0.0015),
        rectangle(0.0, 0.005, 2e-4, 2e-4),
    ] {
        let squared_mean = |axis: usize, mode: u32| {
            let wavenumber = PI * f64::from(mode) / SIDE;
            let integral =
                ((wavenumber * spot.end(axis)).sin() - (wavenumber * spot.corner[axis]).sin()) / wavenumber;
            if mode == 0 { 1.0 / SIDE } else { 2.0 / SIDE * (integral / spot.size[axis]).powi(2) }
        };
        let means = [0, 1].map(|axis| (0..1500).map(|mode| squared_mean(axis, mode)).collect::<Vec<_>>());
        let term = |(x, y): (usize, usize)| {
            let wavenumber = PI / SIDE * (x as f64).hypot(y as f64);
            let depth =
                if wavenumber == 0.0 { thickness } else { (wavenumber * thickness).tanh() / wavenumber };
            means[0][x] * means[1][y] * depth / SILICON.conductivity
        };
        let exact: f64 = (0..1500).flat_map(|x| (0..1500).map(move |y| (x, y))).map(term).sum();
        assert_within(
            rises(&slab(thickness, &[spot, rectangle(0.0, 0.0, SIDE, SIDE)]), &[1.0, 0.0])[0],
            exact,
            0.01,
        );
    }
}

#[test]
fn square_wave_response_matches_series_solution() {
    let (thickness, watts) = (1.2e-3, 100.0);
    let model = slab(thickness, &[rectangle(0.0, 0.0, SIDE, SIDE)]);
    for half_period in [1e-5, 3e-4, 0.01, 2.0] {
        let term = |index: u32| {
            let odd = PI * (f64::from(index) + 0.5);
            let time_constant = (thickness / odd).powi(2) * SILICON.heat_capacity / SILICON.conductivity;
            2.0 / (odd * odd) * (half_period / (2.0 * time_constant)).tanh()
        };
        let exact = watts / 2.0 * thickness / (SILICON.conductivity * SIDE * SIDE)
            * (0..200_000).map(term).sum::<f64>();
        let series = TimeSeries::new(vec![watts, 0.0], vec![0.5; 2]).into();
        let (trace, mut at_ends) = (
            PowerTrace { series, columns: vec![Some(0)], factors: vec![1.0], seconds: 2.0 * half_period },
            Vec::new(),
        );
        let mut observe = |time_point: TimePoint, deviations: &[f64]| {
            at_ends.extend(time_point.ends_sample.then_some(deviations[0]))
        };
        PeriodicSolver::new(&trace).simulate(&model, &|_| {}, &mut observe).unwrap();
        assert_within(at_ends[0], exact, 0.005);
        assert_within(at_ends[1], -exact, 0.005);
    }
}

/// Two dies of two blocks each. `patched` adds vias to the bond layer and mould compound to the lower die.
fn two_dies(kind: HeatModel, patched: Option<[Material; 2]>) -> ThermalModel {
    let mut layers: Vec<StackLayer> = [(1.5e-4, SILICON), (2e-5, PASTE)]
        .repeat(2)
        .into_iter()
        .map(|(thickness, material)| StackLayer::uniform(thickness, material))
        .collect();
    if let Some([vias, mould]) = patched {
        layers[1].patches.push(Patch { region: rectangle(0.001, 0.0, 0.002, SIDE), material: vias });
        layers[2].patches.push(Patch { region: rectangle(0.004, 0.0, 0.002, SIDE), material: mould });
    }
    let blocks = [
        rectangle(0.0, 0.0, 0.005, 0.003),
        rectangle(0.005, 0.003, 0.005, 0.007),
        rectangle(0.0, 0.0, 0.004, SIDE),
        rectangle(0.006, 0.0, 0.004, SIDE),
    ];
    ThermalModel {
        block_layers: [0, 0, 2, 2].into(),
        ..ThermalModel::single_die(&blocks, packaged(layers, 0.3), kind)
    }
}

const VIAS_AND_AIR: [Material; 2] = [COPPER, Material { conductivity: 0.026, heat_capacity: 1200.0 }];

#[test]
fn finite_volume_solver_matches_modal_solver() {
    for kind in HEAT_MODELS {
        let watts = [9.0, 4.0, 1.0, 6.0];
        let by_volumes = rises(&two_dies(kind, Some([PASTE, SILICON])), &watts);
        for (actual, expected) in by_volumes.into_iter().zip(rises(&two_dies(kind, None), &watts)) {
            assert_within(actual, expected, 1e-4);
        }
    }
}

#[test]
fn energy_is_conserved() {
    for (kind, patches) in HEAT_MODELS.into_iter().flat_map(|kind| [(kind, None), (kind, Some(VIAS_AND_AIR))])
    {
        let model = two_dies(kind, patches);
        let cells = model.cell_rises(&[9.0, 4.0, 1.0, 6.0]).unwrap();
        // The last layer is uniform, so its mean temperature drop gives the heat flow through it.
        let area = |x: usize, y: usize| {
            (cells.lines[0][x + 1] - cells.lines[0][x]) * (cells.lines[1][y + 1] - cells.lines[1][y])
        };
        let (above, below) = (&cells.faces[3], &cells.faces[4]);
        let drops = (0..above.rows)
            .flat_map(|x| (0..above.cols).map(move |y| (x, y)))
            .map(|(x, y)| (above[x][y] - below[x][y]) * area(x, y));
        assert_within(drops.sum::<f64>() * PASTE.conductivity / 2e-5, 20.0, 5e-6);
        // All the heat reaches the air, so an extra 1 K/W of convection resistance adds 20 K to every block.
        let mut worse = model.clone();
        worse.stack.convection_resistance += 1.0;
        assert_within(
            rises(&worse, &[9.0, 4.0, 1.0, 6.0])[0] - rises(&model, &[9.0, 4.0, 1.0, 6.0])[0],
            20.0,
            1e-3,
        );
    }
}

#[test]
fn thermal_coupling_is_reciprocal() {
    for (kind, patches) in HEAT_MODELS.into_iter().flat_map(|kind| [(kind, None), (kind, Some(VIAS_AND_AIR))])
    {
        let model = two_dies(kind, patches);
        assert_within(rises(&model, &[1.0, 0.0, 0.0, 0.0])[3], rises(&model, &[0.0, 0.0, 0.0, 1.0])[0], 2e-6);
    }
}

#[test]
fn blocks_are_independent_without_lateral_conduction() {
    let (left, right) = (rectangle(0.0, 0.0, 0.004, SIDE), rectangle(0.004, 0.0, 0.006, SIDE));
    let layer = StackLayer {
        lateral: false,
        patches: vec![Patch { region: left, material: PASTE }],
        ..StackLayer::uniform(5e-4, SILICON)
    };
    let mut stack = packaged(vec![layer], 0.0);
    let perfect = Plate { thickness: 1e-8, side: SIDE, material: Material { conductivity: 1e5, ..COPPER } };
    (stack.spreader, stack.sink) = (perfect, perfect);
    for kind in HEAT_MODELS {
        let actual = rises(&ThermalModel::single_die(&[left, right], stack.clone(), kind), &[2.0, 30.0]);
        assert_within(actual[0], 2.0 * 5e-4 / (4.0 * left.area()), 2e-8);
        assert_within(actual[1], 30.0 * 5e-4 / (130.0 * right.area()), 2e-7);
    }
}

#[test]
fn pairwise_responses_equal_those_from_whole_fields() {
    let (width, height) = (SIDE / 3.0, SIDE / 8.0);
    let blocks: Vec<Rectangle> = (0..24)
        .map(|block| rectangle(f64::from(block % 3) * width, f64::from(block / 3) * height, width, height))
        .collect();
    let patterns: Vec<PowerPattern> =
        (0..24).map(|block| vec![(block, 0.75), ((block + 7) % 24, 0.25)]).collect();
    for (kind, layer, frequency) in [(HeatModel::Compact, 0, 0.0), (HeatModel::Resolved, 1, 300.0)] {
        let layers = [PASTE, SILICON, PASTE].map(|material| StackLayer::uniform(5e-5, material));
        let mut model = ThermalModel::single_die(&blocks, packaged(layers.into(), 0.2), kind);
        model.block_layers = vec![layer; blocks.len()].into();
        let geometries = geometry::Geometry::all_grids(&model, model.mesh_resolution()).unwrap();
        let solver = solver::Solver::new(&model, &geometries, frequency);
        for (pattern, response) in
            patterns.iter().zip(solver.responses(24, &patterns, ResponseMethod::Fastest, &|_| {}).unwrap())
        {
            let mut watts = [0.0; 24];
            pattern.iter().for_each(|&(block, fraction)| watts[block] = fraction);
            let expected = solver.rises(&watts, &|_| {}).unwrap();
            assert_ne!(response, expected, "the two methods round differently, so both have run");
            for (rise, expected) in response.iter().zip(&expected) {
                assert!((rise - expected).abs() < 1e-12 * response[pattern[0].0], "{rise} for {expected}");
            }
        }
    }
}
