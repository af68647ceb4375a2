// Moves each figure's robots and time cursors with its slider. The report is whole without this.

/**
 * @param {string | undefined} text Numbers between spaces.
 * @returns {number[]}
 */
function numbers(text) {
  return (text ?? "").split(" ").map(Number);
}

/**
 * @param {number[]} track Triples of time, x and y, in order of time.
 * @param {number} time
 * @returns {number[]} x and y. After its last move a robot stays where it is.
 */
function placeAt(track, time) {
  for (let next = 3; next < track.length; next += 3) {
    const [start, end] = [track[next - 3], track[next]];
    if (time < end) {
      const share = (time - start) / (end - start);
      return [1, 2].map((axis) => (1 - share) * track[next - 3 + axis] + share * track[next + axis]);
    }
  }
  return track.slice(-2);
}

/** @param {Element} figure */
function animate(figure) {
  const [slider, readout] = [figure.querySelector("input"), figure.querySelector("output")];
  if (!slider || !readout) return;
  const robots = [...figure.querySelectorAll("g")].map((mark) => ({ mark, track: numbers(mark.dataset.track) }));
  /** @type {NodeListOf<SVGPathElement>} */
  const cursors = figure.querySelectorAll("path.cursor");
  const show = () => {
    const time = slider.valueAsNumber;
    readout.value = time.toFixed(3);
    for (const { mark, track } of robots) {
      mark.setAttribute("transform", `translate(${placeAt(track, time).join(" ")})`);
      mark.setAttribute("visibility", "visible");
    }
    for (const cursor of cursors) {
      const [from, left, to, right] = numbers(cursor.dataset.scale);
      cursor.setAttribute("transform", `translate(${left + ((right - left) * (time - from)) / (to - from)})`);
      cursor.setAttribute("visibility", from <= time && time <= to ? "visible" : "hidden");
    }
  };
  slider.addEventListener("input", show);
  // Until the reader touches the slider, the figure stays as it is printed.
  readout.value = slider.valueAsNumber.toFixed(3);
  slider.addEventListener("focus", show);
  slider.parentElement?.removeAttribute("hidden");
}

document.querySelectorAll("figure.strategy").forEach(animate);
