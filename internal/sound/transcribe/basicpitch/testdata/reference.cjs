// Prints reference.json: what the npm package itself makes of the test's window.
// Run it in a folder where @spotify/basic-pitch 1.0.1 is installed.
const fs = require('fs'), tf = require('@tensorflow/tfjs'), { BasicPitch } = require('@spotify/basic-pitch');
const folder = 'node_modules/@spotify/basic-pitch/model/';
const graph = JSON.parse(fs.readFileSync(folder + 'model.json'));
const weightData = new Uint8Array(fs.readFileSync(folder + 'group1-shard1of1.bin')).buffer;
const model = tf.loadGraphModel({ load: async () => ({ ...graph, weightSpecs: graph.weightsManifest[0].weights, weightData }) });

let noise = 1;
const sound = Float32Array.from({ length: 43844 }, (_, i) => {
  noise = noise * 48271 % 2147483647;
  let sum = 0.01 * (noise / 2147483647 - 0.5);
  [28, 48, 64, 67, 100].forEach((pitch, n) => {
    const age = i / 22050 - 0.3 * n;
    for (let h = 1; h <= 4 && age > 0; h++) sum += 0.2 / h * Math.exp(-2 * age) * Math.sin(2 * Math.PI * h * 440 * 2 ** ((pitch - 69) / 12) * age);
  });
  return sum;
});
new BasicPitch(model).evaluateSingleFrame(tf.tensor(sound, [1, 43844, 1]), 0).then(planes => {
  const [notes, onsets] = planes.map(plane => [0, 26, 52, 103, 171].map(frame => plane.arraySync()[0][frame].map(x => +x.toFixed(4))));
  console.log(JSON.stringify({ notes, onsets }));
});
