// The program of an analysis worker.
import { runTask } from './run-task.js';
import { serveTasks } from './serve-tasks.js';

serveTasks(runTask);
