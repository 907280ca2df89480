// dist/embed.js: the widget's script plus the code for embed.html.
import "./classic";
import "../page/embed";
