use super::to_js;
use crate::plot::surface::{Pixel, Shape, Surface};
use crate::plot::{self, Rgb};
use plotters_canvas::CanvasBackend;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

/// A canvas that lets the browser scale images, which is faster and smoother than the backend's per-pixel drawing.
struct Canvas {
    backend: CanvasBackend,
    element: HtmlCanvasElement,
}

fn context_2d(canvas: &HtmlCanvasElement) -> Result<CanvasRenderingContext2d, JsValue> {
    Ok(canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into())
}

impl Canvas {
    fn add_image(&self, from: Pixel, to: Pixel, columns: usize, pixels: &[Rgb]) -> Result<(), JsValue> {
        let opaque: Vec<u8> = pixels.iter().flat_map(|&[red, green, blue]| [red, green, blue, 255]).collect();
        let image = ImageData::new_with_u8_clamped_array(Clamped(&opaque), columns as u32)?;
        let offscreen: HtmlCanvasElement = self.element.clone_node()?.unchecked_into();
        offscreen.set_width(columns as u32);
        offscreen.set_height((pixels.len() / columns) as u32);
        context_2d(&offscreen)?.put_image_data(&image, 0.0, 0.0)?;
        let [x, y, width, height] = [from.0, from.1, to.0 - from.0, to.1 - from.1].map(f64::from);
        context_2d(&self.element)?
            .draw_image_with_html_canvas_element_and_dw_and_dh(&offscreen, x, y, width, height)
    }
}

impl Surface for Canvas {
    fn add(&mut self, shape: Shape, rgb: Rgb) -> bool {
        match shape {
            Shape::Image { from, to, columns, pixels } => self.add_image(from, to, columns, pixels).is_ok(),
            other => self.backend.add(other, rgb),
        }
    }
}

#[wasm_bindgen(js_name = drawPicture, unchecked_return_type = "Frame")]
pub fn draw_picture(
    canvas: HtmlCanvasElement,
    #[wasm_bindgen(unchecked_param_type = "Picture")] picture: JsValue,
    #[wasm_bindgen(unchecked_param_type = "PlotStyle")] look: JsValue,
) -> Result<JsValue, JsError> {
    let backend = CanvasBackend::with_canvas_object(canvas.clone())
        .ok_or_else(|| JsError::new("The canvas has no 2D context."))?;
    let frame = plot::draw_on(
        &mut Canvas { backend, element: canvas },
        &from_value(picture)?,
        &from_value(look)?,
        1.0,
    )
    .map_err(|message| JsError::new(&message))?;
    Ok(to_js(&frame))
}

#[wasm_bindgen(js_name = pictureAsSvg)]
pub fn picture_as_svg(
    #[wasm_bindgen(unchecked_param_type = "Picture")] picture: JsValue,
    #[wasm_bindgen(unchecked_param_type = "PlotStyle")] look: JsValue,
) -> Result<String, JsError> {
    plot::svg(&from_value(picture)?, &from_value(look)?).map_err(|message| JsError::new(&message))
}
