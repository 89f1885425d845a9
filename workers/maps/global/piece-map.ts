import type { Context } from '../../core/context.js';
import { conformalStructure, type ConformalStructure } from '../../forms/structure.js';
import { cutOpen } from '../../mesh/cut.js';
import type { Piece } from '../../mesh/piece.js';
import { flatten } from '../flatten.js';
import { flatArea, multiplyPoints, type FlatMap } from '../flat-map.js';
import { formMap, type FormMap } from './form-map.js';
import { longitudeLatitude } from './longitude-latitude.js';
import { isSphere, puncture } from './punctures.js';
import { checkRequest, formCount, type PieceRequest } from './requests.js';
import { standUpright } from './turn.js';
import { untangle } from '../untangle/untangle.js';

/** In the piece's own vertex numbers. A tiled piece is measured in repeats; any other keeps its own area. */
export interface PieceMap extends Omit<FormMap, 'coefficients'> {
  coefficients?: [number, number][];
  punctures: number[];
}

/** The piece as it is mapped, and its structure if it has any holomorphic forms. */
export interface PreparedPiece {
  slit: Piece;
  punctures: number[];
  structure?: ConformalStructure;
}

/** `ownStructure` is that of the piece without punctures, and is asked for only where it is used. */
export function preparePiece(
  piece: Piece,
  request: PieceRequest,
  ownStructure: () => ConformalStructure,
  context: Context,
): PreparedPiece {
  const mustPuncture = request.tileArea !== undefined && isSphere(piece) && request.punctures.length === 0;
  const { slit, punctures } = puncture(piece, mustPuncture ? 'auto' : request.punctures, context);
  checkRequest(slit, request);
  if (formCount(slit) === 0) return { slit, punctures };
  return { slit, punctures, structure: slit === piece ? ownStructure() : conformalStructure(slit, {}, context) };
}

export function mapPiece(prepared: PreparedPiece, request: PieceRequest, context: Context): PieceMap {
  const { slit, punctures, structure } = prepared;
  const { tileArea } = request;
  if (structure) {
    const mapped = formMap(slit, structure, request, context);
    if (tileArea === undefined) scaleToArea(mapped.map, slit.area);
    return { ...mapped, punctures };
  }
  const { opened, map: globe } = isSphere(slit) ? longitudeLatitude(slit, context) : { opened: slit, map: undefined };
  const map = globe ?? diskMap(opened, context);
  const folds = untangle(opened, map, context);
  if (globe && tileArea !== undefined) {
    multiplyPoints(map.uvs, Math.max(1, Math.round(Math.sqrt(tileArea / flatArea(map)))), 0);
  } else scaleToArea(map, tileArea ?? slit.area);
  return { map, folds, zeros: [], punctures };
}

function diskMap(disk: Piece, context: Context): FlatMap {
  const map = { cut: cutOpen(disk, new Uint8Array(disk.twins.length)), uvs: flatten(disk, context).uvs };
  standUpright(disk, map);
  return map;
}

function scaleToArea(map: FlatMap, area: number): void {
  multiplyPoints(map.uvs, Math.sqrt(area / Math.abs(flatArea(map))), 0);
}
