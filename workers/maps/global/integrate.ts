import type { ClosedForms } from '../../forms/harmonic.js';
import type { ComplexVector } from '../../forms/holomorphic.js';
import { next } from '../../mesh/surface.js';
import type { Cocycles } from '../../topology/cocycles.js';
import type { FundamentalDomain } from '../../topology/fundamental-domain.js';

/** u, v at each vertex of the domain, for the complex harmonic form with the given periods. Linear in the periods. */
export function integrateForm(domain: FundamentalDomain, forms: ClosedForms, periods: ComplexVector): Float64Array {
  const { originalVertices } = domain.cut;
  const { potentials, cocycles } = forms;
  const { width } = cocycles;
  const [re, im] = [Float64Array.from(periods.re), Float64Array.from(periods.im)];
  const uvs = integrateJumps(domain, cocycles, periods);
  for (let vertex = 0; vertex < originalVertices.length; vertex++) {
    let u = 0;
    let v = 0;
    for (let k = 0, at = originalVertices[vertex] * width; k < width; k++) {
      u += re[k] * potentials[at + k];
      v += im[k] * potentials[at + k];
    }
    uvs[2 * vertex] += u;
    uvs[2 * vertex + 1] += v;
  }
  return uvs;
}

/** The cocycles' part of the integral: constant but for steps of whole periods. */
export function integrateJumps(
  { cut, steps }: FundamentalDomain,
  { starts, columns, values }: Cocycles,
  { re, im }: ComplexVector,
): Float64Array {
  const uvs = new Float64Array(2 * cut.vertexCount);
  for (let s = 0; s < steps.length; s++) {
    const h = steps[s];
    let u = uvs[2 * cut.triangles[h]];
    let v = uvs[2 * cut.triangles[h] + 1];
    for (let i = starts[h]; i < starts[h + 1]; i++) {
      u += values[i] * re[columns[i]];
      v += values[i] * im[columns[i]];
    }
    uvs[2 * cut.triangles[next(h)]] = u;
    uvs[2 * cut.triangles[next(h)] + 1] = v;
  }
  return uvs;
}
