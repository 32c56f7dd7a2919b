// Which code runs every frame?
export { perFrameVisitors, type Cost } from './frame-code.js';
