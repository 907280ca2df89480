// dist/page.js: the widget's script plus the code for the calculator page.
import "./classic";
import "../page/main";
