//! HotSpot settings that have no counterpart here, and whether each would change HotSpot's result.

/// Settings that change HotSpot's temperatures when they are on.
const SWITCHES: [&str; 8] = [
    "model_secondary",
    "package_model_used",
    "dtm_used",
    "block_omit_lateral",
    "use_microfluidic_cooling",
    "model_rim",
    "detailed_3d",
    "init_file",
];

/// Settings that name files, control the floorplanner, or apply only when one of the [`SWITCHES`] is on.
const NO_EFFECT_KEYS: &str = "c d f o p steady_file grid_steady_file grid_transient_file all_transient_file materials_file \
    model_type init_temp base_proc_freq thermal_threshold leakage_mode package_config_file \
    r_convec_sec c_convec_sec n_metal t_metal t_c4 s_c4 n_c4 s_sub t_sub s_solder t_solder s_pcb t_pcb \
    pumping_pressure pump_internal_res inlet_temperature coolant_material wall_material htc \
    wrap_l2 l2_label rim_thickness compact_ratio n_orients p0 davg kmoves rcool rreject nmax lambdaa lambdat lambdaw";

/// With fewer rows or columns than this, HotSpot's grid blurs the blocks.
const COARSE_GRID: f64 = 32.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    None,
    ChangesResult,
    /// Changes the result unless `-model_type block` is set.
    ChangesGridResult,
    Unknown,
}

pub fn is_off(value: &str) -> bool {
    ["", "0", "(null)", "off"].contains(&value.to_lowercase().as_str())
}

/// Returns the effect in HotSpot of the setting `key`, given in lower case and without its dash.
pub fn effect_of(key: &str, value: &str) -> Effect {
    let value = value.to_lowercase();
    let (effect, has_no_effect) = match key {
        _ if SWITCHES.contains(&key) => (Effect::ChangesResult, is_off(&value)),
        // Corelife uses a block's mean temperature, which matches `avg`.
        "grid_map_mode" => (Effect::ChangesGridResult, value == "avg"),
        "grid_rows" | "grid_cols" => {
            (Effect::ChangesGridResult, value.parse().is_ok_and(|cells: f64| cells >= COARSE_GRID))
        }
        _ => (Effect::Unknown, NO_EFFECT_KEYS.split(' ').any(|known| known == key)),
    };
    if has_no_effect { Effect::None } else { effect }
}
