import { blend, bothSides, carve, ellipsoid, norm, softMin, tube, turned, type Ball, type Field } from './fields.js';

/** It faces +x. `young` gives the same animal other proportions and a lowered trunk, to match against. */
export function elephant(young: boolean): Field {
  const stout = young ? 0.9 : 1;
  const leg = (x: number, stride: number): Field =>
    tube([x, -0.1, 0.19, 0.17 * stout], [x + stride / 2, -0.4, 0.22, 0.12], [x + stride, -0.66, 0.23, 0.145]);
  const raised: Ball[] = [
    [0.88, 0.02, 0, 0.095],
    [1.06, 0.2, 0, 0.075],
    [1, 0.47, 0, 0.06],
    [1.1, 0.6, 0, 0.062],
  ];
  const lowered: Ball[] = [
    [0.87, 0.08, 0, 0.1],
    [0.84, -0.24, 0, 0.075],
    [0.98, -0.4, 0, 0.062],
    [1.08, -0.3, 0, 0.06],
  ];
  const body = blend(
    0.2,
    ellipsoid([-0.25, 0, 0], [0.58 * stout, 0.43 * stout, 0.39 * stout]),
    ellipsoid([0.42, 0.28, 0], young ? [0.33, 0.35, 0.3] : [0.3, 0.32, 0.27]),
    bothSides(blend(0.05, leg(0.06, young ? 0.12 : 0.04), leg(-0.52 * stout, young ? -0.12 : -0.04))),
  );
  const ear = turned(ellipsoid([0.32, 0.3, 0.5], [0.075, 0.33, 0.28]), young ? -0.2 : -0.45, 0.32, 0.22);
  const whole = blend(
    0.11,
    body,
    tube([0.56, 0.22, 0, 0.16], ...(young ? lowered : raised)),
    tube([-0.72 * stout, 0.14, 0, 0.06], [-0.98 * stout, 0.14, 0, 0.042], [-0.98 * stout, -0.18, 0, 0.055]),
    bothSides(ear),
  );
  const withEyes = blend(0.03, whole, bothSides(ellipsoid([young ? 0.66 : 0.63, 0.38, 0.15], [0.05, 0.055, 0.05])));
  return carve(0.14, withEyes, (_, y) => y + 0.7);
}

export function amphora(): Field {
  const ring =
    (height: number, radius: number, thickness: number): Field =>
    (x, y, z) =>
      norm(norm(x, 0, z) - radius, y - height, 0) - thickness;
  const vessel = blend(
    0.24,
    ellipsoid([0, -0.1, 0], [0.52, 0.48, 0.52]),
    tube([0, -0.2, 0, 0.45], [0, -0.55, 0, 0.28], [0, -0.78, 0, 0.16]),
    tube([0, 0.2, 0, 0.28], [0, 0.52, 0, 0.19], [0, 0.68, 0, 0.21]),
    ring(0.86, 0.24, 0.085),
    ring(-0.88, 0.19, 0.095),
  );
  const handle = tube(
    [0.16, 0.52, 0, 0.11],
    [0.54, 0.76, 0, 0.1],
    [0.92, 0.58, 0, 0.105],
    [0.86, 0.12, 0, 0.1],
    [0.44, -0.1, 0, 0.12],
  );
  return blend(0.14, vessel, (x, y, z) => handle(Math.abs(x), y, z));
}

export function pretzel(): Field {
  const strand = tube(
    [0, -0.68, 0, 0.2],
    [0.4, -0.68, 0, 0.2],
    [0.95, -0.3, 0, 0.16],
    [1.02, 0.42, 0, 0.13],
    [0.5, 0.8, 0, 0.12],
    [0.08, 0.4, 0.07, 0.12],
    [-0.12, -0.02, 0.12, 0.11],
    [-0.5, -0.36, 0.18, 0.11],
    [-0.72, -0.62, 0.16, 0.125],
  );
  return blend(0.07, strand, (x, y, z) => strand(-x, y, -z));
}

/** A rounded cube with a round window in each side. */
export function cage(): Field {
  return (x, y, z) => {
    const outer = (x ** 4 + y ** 4 + z ** 4) ** 0.25 - 0.86;
    const bores = softMin(softMin(norm(x, y, 0), norm(0, y, z), 0.2), norm(x, 0, z), 0.2) - 0.47;
    return -softMin(-outer, bores, 0.34);
  };
}
