// dist/lessons.js: the widget's script plus the code for lessons.html.
import "./classic";
import "../page/lessons";
