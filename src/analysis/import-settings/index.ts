// How is this file imported?
export { fieldAt, numberAt, type StoredValue as Setting } from '../../assets/values.js';
export { importersOf, megabyte, megabytes, metaSuffixes, placeOf, setValue } from './importer.js';
