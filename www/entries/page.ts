// dist/page.js: the widget's script, with what only this page needs.
import "./classic";
import "../page/main";
