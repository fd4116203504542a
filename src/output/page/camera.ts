import type { View } from "../picture/drawing.js";
import { boundsOf } from "../picture/bounds.js";
import type { Spot } from "../picture/scene.js";

const [LEAST_SCALE, MOST_SCALE] = [0.005, 8];
const PADDING = 68;
const CLICK_SLACK = 4;
const ARROWS: Record<string, Spot> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

/** Pans and zooms a map by wheel, drag, pinch and keys. */
export class Camera {
  /** Whether the last press moved the map, and so was no click. */
  hasDragged = false;
  private view: View = { x: 0, y: 0, scale: 0.05, width: 0, height: 0 };
  private readonly pointers = new Map<number, Spot>();

  constructor(
    private readonly map: HTMLElement,
    private readonly draw: (view: View) => void,
  ) {
    map.addEventListener("wheel", (event) => this.wheel(event), {
      passive: false,
    });
    map.addEventListener("dblclick", (event) => this.zoom(2, this.spotOf(event)));
    map.addEventListener("keydown", (event) => this.key(event));
    map.addEventListener("pointerdown", (event) => {
      if (event.button === 0) this.pointers.set(event.pointerId, this.spotOf(event));
      this.hasDragged = false;
    });
    addEventListener("pointermove", (event) => this.drag(event));
    addEventListener("pointerup", ({ pointerId }) => this.pointers.delete(pointerId));
    addEventListener("pointercancel", ({ pointerId }) => this.pointers.delete(pointerId));
    addEventListener("resize", () => {
      this.pan((map.clientWidth - this.view.width) / 2, (map.clientHeight - this.view.height) / 2);
    });
  }

  fit(spots: readonly Spot[], mostScale = 0.4): void {
    const { middle, width, height } = boundsOf(spots);
    const { clientWidth, clientHeight } = this.map;
    const room = Math.min((clientWidth - 2 * PADDING) / width, (clientHeight - 2 * PADDING) / height);
    const scale = Math.max(LEAST_SCALE, Math.min(mostScale, room));
    this.show(clientWidth / 2 - scale * middle[0], clientHeight / 2 - scale * middle[1], scale);
  }

  zoom(factor: number, [atX, atY]: Spot = [this.view.width / 2, this.view.height / 2]): void {
    const { x, y, scale } = this.view;
    const next = Math.max(LEAST_SCALE, Math.min(MOST_SCALE, scale * factor));
    this.show(atX - ((atX - x) * next) / scale, atY - ((atY - y) * next) / scale, next);
  }

  pan(dx: number, dy: number): void {
    this.show(this.view.x + dx, this.view.y + dy, this.view.scale);
  }

  private show(x: number, y: number, scale: number): void {
    this.view = {
      x,
      y,
      scale,
      width: this.map.clientWidth,
      height: this.map.clientHeight,
    };
    this.draw(this.view);
  }

  private spotOf({ clientX, clientY }: MouseEvent): Spot {
    const { left, top } = this.map.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad comes as a slow wheel with Ctrl held.
    this.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), this.spotOf(event));
  }

  private key({ key, ctrlKey, metaKey }: KeyboardEvent): void {
    if (ctrlKey || metaKey) return;
    if (key in ARROWS) this.pan(...ARROWS[key]);
    else if (key === "+" || key === "=") this.zoom(1.6);
    else if (key === "-") this.zoom(1 / 1.6);
  }

  private drag(event: PointerEvent): void {
    const [before, now] = [this.pointers.get(event.pointerId), this.spotOf(event)];
    const distance = (a: Spot, b: Spot): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
    if (!before || (!this.hasDragged && distance(before, now) < CLICK_SLACK)) return;
    this.hasDragged = true;
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers.values()].find((spot) => spot !== now);
    if (other) this.zoom(distance(now, other) / (distance(before, other) || 1), other);
    else this.pan(now[0] - before[0], now[1] - before[1]);
  }
}
