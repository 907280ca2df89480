//! Charts and heat maps, on any plotters backend.
//!
//! Layout is in CSS pixels. The backends take whole coordinates only, so everything is drawn several times larger
//! and shown scaled down.

mod callouts;
mod chart;
mod field;
mod heat_map;
mod pen;
mod scale;
pub(crate) mod surface;

pub use chart::Chart;
pub use field::SmoothField;
pub use heat_map::HeatMap;

#[cfg(target_arch = "wasm32")]
pub(crate) use {
    chart::{Datum, Mark, Rule, Series},
    scale::Axis,
};

use pen::Pen;
use plotters::prelude::{DrawingBackend, SVGBackend};
use serde::{Deserialize, Serialize};
use surface::Surface;

/// What can be drawn.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Picture {
    /// Series against two axes.
    Chart(Chart),
    /// Coloured rectangles.
    HeatMap(HeatMap),
}

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// A picture's size and colours.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Look {
    /// In CSS pixels.
    pub width: f64,
    /// In CSS pixels.
    pub height: f64,
    /// Backend pixels to a CSS pixel.
    pub zoom: f64,
    /// Behind everything.
    pub background: [u8; 3],
    /// Of text, axes and rules.
    pub text: [u8; 3],
    /// Of grid lines, and of cells without a value.
    pub grid: [u8; 3],
    /// Of the series, by their style.
    pub palette: Vec<[u8; 3]>,
    /// For an export, which has no page around it: the title, and with it the legend, go in the picture.
    #[serde(default)]
    pub title: Option<String>,
    /// Lines under the title.
    #[serde(default)]
    pub caption: Vec<String>,
}

/// Where the data lies in the picture, so that the page can tell what is under the pointer.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Frame {
    /// From left to right.
    pub x: scale::Scale,
    /// From the bottom up.
    pub y: scale::Scale,
}

/// Draws the picture, and says where its data lies.
pub fn draw(mut backend: impl DrawingBackend, picture: &Picture, look: &Look) -> Result<Frame, String> {
    draw_on(&mut backend, picture, look, 1.0)
}

pub(crate) fn draw_on(
    surface: &mut dyn Surface,
    picture: &Picture,
    look: &Look,
    font_zoom: f64,
) -> Result<Frame, String> {
    let mut pen = Pen { surface, look, font_zoom, intact: true };
    let top = pen.begin();
    let frame = match picture {
        Picture::Chart(chart) => chart.draw(&mut pen, top),
        Picture::HeatMap(map) => map.draw(&mut pen, top),
    };
    if pen.intact { Ok(frame) } else { Err("The picture could not be drawn.".into()) }
}

/// The picture as an SVG file's text.
pub fn svg(picture: &Picture, look: &Look) -> Result<String, String> {
    let size = ((look.width * look.zoom) as u32, (look.height * look.zoom) as u32);
    let mut text = String::new();
    // The SVG backend shrinks fonts by this factor.
    draw_on(&mut SVGBackend::with_string(&mut text, size), picture, look, 1.24)?;
    // Its opening tag gets the size in CSS pixels, and keeps its view box.
    let rest = text.find("viewBox").map_or("", |start| &text[start..]);
    Ok(format!("<svg width=\"{}\" height=\"{}\" {rest}", look.width, look.height))
}
