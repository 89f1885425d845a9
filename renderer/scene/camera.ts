import { Matrix, Ray, Vector3 } from 'babylonjs';

export interface Pose {
  target: Vector3;
  yaw: number;
  pitch: number;
  distance: number;
  zUp: boolean;
}

/** In CSS pixels, from a pane's top left. */
export interface ScreenPoint {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** The tangent of half the angle that the pane's height spans. */
const HALF_FIELD = 0.24;
const RADIANS_PER_PIXEL = 0.008;
/** The share of the pane that a framed subject takes. */
const FILL = 0.82;
const [NEAREST, FARTHEST] = [1e-4, 1e5];

export const THREE_QUARTERS = { yaw: 0.5, pitch: 0.26 };
export const HEAD_ON = { yaw: 0, pitch: 0 };

/** A turntable camera in one pose. It never changes: each move gives a new pose. */
export class Camera {
  readonly pose: Pose;
  readonly size: Size;
  readonly right: Vector3;
  readonly up: Vector3;
  readonly back: Vector3;
  readonly eye: Vector3;
  /** The length that one pixel covers at unit distance. */
  readonly pixel: number;

  constructor(pose: Pose, size: Size) {
    const { yaw, pitch, zUp } = pose;
    const world = (x: number, y: number, z: number): Vector3 => (zUp ? new Vector3(x, -z, y) : new Vector3(x, y, z));
    this.pose = pose;
    this.size = size;
    this.right = world(Math.cos(yaw), 0, -Math.sin(yaw));
    this.back = world(Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch));
    this.up = Vector3.Cross(this.back, this.right);
    this.eye = pose.target.add(this.back.scale(pose.distance));
    this.pixel = (2 * HALF_FIELD) / size.height;
  }

  view(): Matrix {
    return Matrix.LookAtRH(this.eye, this.pose.target, this.up);
  }

  projection(): Matrix {
    const { distance } = this.pose;
    const aspect = this.size.width / this.size.height;
    return Matrix.PerspectiveFovRH(2 * Math.atan(HALF_FIELD), aspect, distance / 50, 2 * distance + 8);
  }

  /** Undefined for a point behind the camera. */
  project(point: Vector3): ScreenPoint | undefined {
    const offset = point.subtract(this.eye);
    const scale = -offset.dot(this.back) * this.pixel;
    const { width, height } = this.size;
    if (!(scale > 0)) return undefined;
    return { x: width / 2 + offset.dot(this.right) / scale, y: height / 2 - offset.dot(this.up) / scale };
  }

  /** The point under the pointer, as deep as the target. */
  unproject({ x, y }: ScreenPoint): Vector3 {
    return this.pose.target.add(this.across(x - this.size.width / 2, y - this.size.height / 2));
  }

  rayTo(point: Vector3): Ray {
    return new Ray(this.eye, point.subtract(this.eye).normalize());
  }

  orbited(dx: number, dy: number): Pose {
    const pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pose.pitch + dy * RADIANS_PER_PIXEL));
    return { ...this.pose, yaw: this.pose.yaw - dx * RADIANS_PER_PIXEL, pitch };
  }

  panned(dx: number, dy: number): Pose {
    return { ...this.pose, target: this.pose.target.subtract(this.across(dx, dy)) };
  }

  /** Keeps the point under the pointer where it is. */
  zoomed(factor: number, about: Vector3 = this.pose.target): Pose {
    const distance = Math.max(NEAREST, Math.min(FARTHEST, this.pose.distance * factor));
    return { ...this.pose, distance, target: Vector3.Lerp(about, this.pose.target, distance / this.pose.distance) };
  }

  /** Looks the same way as now, from as near as shows all the points. */
  framing(points: Vector3[]): Pose {
    const target = Vector3.Zero();
    for (const axis of [this.right, this.up, this.back]) {
      const heights = points.map((point) => point.dot(axis));
      axis.scaleAndAddToRef((Math.min(...heights) + Math.max(...heights)) / 2, target);
    }
    let distance = NEAREST;
    for (const point of points) {
      const offset = point.subtract(target);
      const share = Math.max(
        Math.abs(offset.dot(this.right)) / this.size.width,
        Math.abs(offset.dot(this.up)) / this.size.height,
      );
      distance = Math.max(distance, offset.dot(this.back) + (2 * share) / (FILL * this.pixel));
    }
    return { ...this.pose, target, distance };
  }

  private across(dx: number, dy: number): Vector3 {
    const scale = this.pose.distance * this.pixel;
    return this.right.scale(dx * scale).subtractInPlace(this.up.scale(dy * scale));
  }
}
