// Unpacks what packing.py packs.

wingvan.unpackNumbers = function (letters) {
  const numbers = new Int32Array(letters.length);
  let [count, unsigned, shift] = [0, 0, 0];
  for (let at = 0; at < letters.length; at++) {
    const bits = letters.charCodeAt(at) - 63;
    unsigned |= (bits & 31) << shift;
    shift += 5;
    if (bits > 31) continue;
    numbers[count++] = unsigned & 1 ? ~(unsigned >> 1) : unsigned >> 1;
    unsigned = shift = 0;
  }
  return numbers.subarray(0, count);
};

wingvan.unpackLines = function (packed) {
  const steps = wingvan.unpackNumbers(packed.steps);
  let [lat, lon, at] = [0, 0, 0];
  const nextPoint = () => [(lat += steps[at++]) / 1e5, (lon += steps[at++]) / 1e5];
  return Array.from(wingvan.unpackNumbers(packed.sizes), (length) => Array.from({ length }, nextPoint));
};
