//! Pictures from JavaScript objects. They come only from the page's own typed code, so what is missing takes its
//! default. Serde's readers of the same types would add 11 kB to the download.

use crate::plot::{Axis, Chart, Datum, HeatMap, Look, Mark, Picture, Rule, Series, SmoothField};
use js_sys::{Array, Reflect};
use wasm_bindgen::{JsCast, JsValue};

pub trait FromJs {
    fn from_js(value: &JsValue) -> Self;
}

#[inline(never)]
fn field<T: FromJs>(object: &JsValue, key: &str) -> T {
    T::from_js(&Reflect::get(object, &key.into()).unwrap_or_default())
}

impl FromJs for f64 {
    fn from_js(value: &JsValue) -> Self {
        value.as_f64().unwrap_or(f64::NAN)
    }
}

impl FromJs for usize {
    fn from_js(value: &JsValue) -> Self {
        f64::from_js(value) as Self
    }
}

impl FromJs for u8 {
    fn from_js(value: &JsValue) -> Self {
        f64::from_js(value) as Self
    }
}

impl FromJs for bool {
    fn from_js(value: &JsValue) -> Self {
        value.is_truthy()
    }
}

impl FromJs for String {
    fn from_js(value: &JsValue) -> Self {
        value.as_string().unwrap_or_default()
    }
}

impl<T: FromJs> FromJs for Option<T> {
    fn from_js(value: &JsValue) -> Self {
        (!value.is_null_or_undefined()).then(|| T::from_js(value))
    }
}

impl<T: FromJs> FromJs for Vec<T> {
    fn from_js(value: &JsValue) -> Self {
        let Some(list) = value.dyn_ref::<Array>() else { return Self::new() };
        (0..list.length()).map(|index| T::from_js(&list.get(index))).collect()
    }
}

impl<T: FromJs, const LENGTH: usize> FromJs for [T; LENGTH] {
    fn from_js(value: &JsValue) -> Self {
        std::array::from_fn(|index| T::from_js(&value.unchecked_ref::<Array>().get(index as u32)))
    }
}

impl FromJs for Mark {
    fn from_js(value: &JsValue) -> Self {
        match String::from_js(value).as_str() {
            "dots" => Self::Dots,
            "lineAndDots" => Self::LineAndDots,
            "bars" => Self::Bars,
            _ => Self::Line,
        }
    }
}

impl FromJs for Picture {
    fn from_js(value: &JsValue) -> Self {
        field::<Option<Chart>>(value, "chart")
            .map_or_else(|| Self::HeatMap(field(value, "heatMap")), Self::Chart)
    }
}

macro_rules! objects {
    ($($name:ident { $($member:ident),* })*) => {$(
        impl FromJs for $name {
            fn from_js(value: &JsValue) -> Self {
                Self { $($member: field(value, stringify!($member))),* }
            }
        }
    )*};
}

objects! {
    Look { width, height, zoom, background, text, grid, palette, title, caption }
    Axis { label, include, log, weibull, normal, whole, percent, names }
    Chart { x, y, series, rules }
    Series { name, mark, style, points }
    Datum { x, y, low, high }
    Rule { label, at, horizontal }
    HeatMap { boxes, values, scale, labels, callouts, arrows, field, mark, chosen }
    SmoothField { bounds, x, y, values }
}
