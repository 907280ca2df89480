//! Charts and heat maps, on any plotters backend.
//!
//! Layout is in CSS pixels. The backends accept only integer coordinates, so everything is drawn several times larger
//! and scaled down for display.

mod callouts;
mod chart;
mod field;
mod heat_map;
mod optional;
mod pen;
mod scale;
pub(crate) mod surface;

pub use chart::Chart;
pub use field::SmoothField;
pub use heat_map::HeatMap;

#[allow(deprecated)]
pub use crate::compat::aliases::plot::*;
use optional::or_default;
use pen::Pen;
use plotters::prelude::{DrawingBackend, SVGBackend};
use serde::{Deserialize, Serialize};
use surface::Surface;

/// A chart or a heat map.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Picture {
    /// Data series plotted against two axes.
    Chart(Chart),
    /// Rectangles coloured by value.
    HeatMap(HeatMap),
}

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// A picture's size and colours.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PlotStyle {
    /// Width in CSS pixels.
    pub width: f64,
    /// Height in CSS pixels.
    pub height: f64,
    /// Backend pixels per CSS pixel.
    pub zoom: f64,
    /// Background colour.
    pub background: [u8; 3],
    /// Colour of text, axes and reference lines.
    pub text: [u8; 3],
    /// Colour of grid lines and of cells without a value.
    pub grid: [u8; 3],
    /// Series colours, indexed by series style.
    pub palette: Vec<[u8; 3]>,
    /// Title for an exported picture. When set, the title and the legend are drawn inside the picture.
    #[serde(default)]
    pub title: Option<String>,
    /// Lines of text under the title.
    #[serde(default, deserialize_with = "or_default")]
    pub caption: Vec<String>,
}

/// The mapping from data to picture coordinates, which the page uses to find what is under the pointer.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Frame {
    /// Horizontal scale, from left to right.
    pub x: scale::Scale,
    /// Vertical scale, from bottom to top.
    pub y: scale::Scale,
}

/// Draws the picture and returns the mapping from data to picture coordinates.
pub fn draw(mut backend: impl DrawingBackend, picture: &Picture, style: &PlotStyle) -> Result<Frame, String> {
    draw_on(&mut backend, picture, style, 1.0)
}

pub(crate) fn draw_on(
    surface: &mut dyn Surface,
    picture: &Picture,
    style: &PlotStyle,
    font_zoom: f64,
) -> Result<Frame, String> {
    let mut pen = Pen { surface, style, font_zoom, is_ok: true };
    let top = pen.draw_header();
    let frame = match picture {
        Picture::Chart(chart) => chart.draw(&mut pen, top),
        Picture::HeatMap(map) => map.draw(&mut pen, top),
    };
    if pen.is_ok { Ok(frame) } else { Err("The picture could not be drawn.".into()) }
}

/// Renders the picture as an SVG document.
pub fn svg(picture: &Picture, style: &PlotStyle) -> Result<String, String> {
    let size = ((style.width * style.zoom) as u32, (style.height * style.zoom) as u32);
    let mut text = String::new();
    // The SVG backend shrinks fonts by this factor.
    draw_on(&mut SVGBackend::with_string(&mut text, size), picture, style, 1.24)?;
    // Rewrite the opening tag with the size in CSS pixels, keeping the view box.
    let rest = text.find("viewBox").map_or("", |start| &text[start..]);
    Ok(format!("<svg width=\"{}\" height=\"{}\" {rest}", style.width, style.height))
}
