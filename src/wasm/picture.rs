use super::to_js;
use crate::plot;
use plotters_canvas::CanvasBackend;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

#[wasm_bindgen(js_name = drawPicture, unchecked_return_type = "Frame")]
pub fn draw_picture(
    canvas: HtmlCanvasElement,
    #[wasm_bindgen(unchecked_param_type = "Picture")] picture: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Look")] look: JsValue,
) -> Result<JsValue, JsError> {
    let backend = CanvasBackend::with_canvas_object(canvas)
        .ok_or_else(|| JsError::new("The canvas has no 2D context."))?;
    let frame = plot::draw(backend, &from_value(picture)?, &from_value(look)?)
        .map_err(|message| JsError::new(&message))?;
    Ok(to_js(&frame))
}

#[wasm_bindgen(js_name = pictureAsSvg)]
pub fn picture_as_svg(
    #[wasm_bindgen(unchecked_param_type = "Picture")] picture: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Look")] look: JsValue,
) -> Result<String, JsError> {
    plot::svg(&from_value(picture)?, &from_value(look)?).map_err(|message| JsError::new(&message))
}
