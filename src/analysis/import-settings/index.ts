// How is this file imported?
export { importersOf, megabyte, megabytes, metaSuffixes, placeOf, setValue } from './importer.js';
