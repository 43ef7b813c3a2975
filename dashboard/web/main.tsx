import 'uplot/dist/uPlot.min.css';
import './styles/theme.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/status.css';
import './styles/plots.css';
import './styles/views.css';
import './styles/jobs.css';
import './styles/power.css';
import { render } from 'preact';
import { Console } from './console.js';
import { connect } from './link/stream.js';
import { followTheme } from './state/theme.js';

followTheme();
render(<Console />, document.getElementById('console') as HTMLElement);
connect();
