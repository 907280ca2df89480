//! Charts and heat maps, on any plotters backend.
//!
//! Layout is in CSS pixels. The backends take whole coordinates only, so everything is drawn several times larger
//! and shown scaled down.

mod chart;
mod heat_map;
mod pen;
mod scale;

pub use chart::Chart;
pub use heat_map::HeatMap;

use pen::{Drawn, Pen};
use plotters::prelude::{DrawingBackend, IntoDrawingArea, SVGBackend};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Picture {
    Chart(Chart),
    HeatMap(HeatMap),
}

pub type Rgb = [u8; 3];

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Look {
    pub width: f64,
    pub height: f64,
    /// Backend pixels to a CSS pixel.
    pub zoom: f64,
    pub background: [u8; 3],
    pub text: [u8; 3],
    pub grid: [u8; 3],
    pub palette: Vec<[u8; 3]>,
    /// For an export, which has no page around it: the title, and with it the legend, go in the picture.
    #[serde(default)]
    pub title: Option<String>,
}

/// Where the data lies in the picture, so that the page can tell what is under the pointer.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Frame {
    pub x: scale::Scale,
    pub y: scale::Scale,
}

pub fn draw<B: DrawingBackend>(backend: B, picture: &Picture, look: &Look) -> Result<Frame, String> {
    draw_with_font(backend, picture, look, 1.0)
}

fn draw_with_font<B: DrawingBackend>(
    backend: B,
    picture: &Picture,
    look: &Look,
    font_zoom: f64,
) -> Drawn<Frame> {
    let pen = Pen::new(backend.into_drawing_area(), look, font_zoom)?;
    let top = pen.title()?;
    let frame = match picture {
        Picture::Chart(chart) => chart.draw(&pen, top)?,
        Picture::HeatMap(map) => map.draw(&pen, top)?,
    };
    pen.finish()?;
    Ok(frame)
}

pub fn svg(picture: &Picture, look: &Look) -> Result<String, String> {
    let size = ((look.width * look.zoom) as u32, (look.height * look.zoom) as u32);
    let mut text = String::new();
    // The SVG backend shrinks fonts by this factor.
    draw_with_font(SVGBackend::with_string(&mut text, size), picture, look, 1.24)?;
    let drawn_size = format!("width=\"{}\" height=\"{}\"", size.0, size.1);
    Ok(text.replacen(&drawn_size, &format!("width=\"{}\" height=\"{}\"", look.width, look.height), 1))
}
