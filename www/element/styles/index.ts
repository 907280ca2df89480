import base from "./base.css";
import drawings from "./drawings.css";
import form from "./form.css";
import layout from "./layout.css";
import print from "./print.css";
import results from "./results.css";
import tornado from "./tornado.css";
import verdict from "./verdict.css";
import widget from "./widget.css";

/** In cascade order: later sheets override earlier ones. */
export const STYLES = [base, form, verdict, results, drawings, tornado, layout, widget, print];
