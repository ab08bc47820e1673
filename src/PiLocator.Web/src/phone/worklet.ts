// Runs on the audio thread: gathers the radio's sound into blocks, and hands each to the page.

declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

const BLOCK_S = 0.125;

registerProcessor(
  "microphone",
  class extends AudioWorkletProcessor {
    private readonly block = new Float32Array(Math.round(sampleRate * BLOCK_S));
    private filled = 0;

    process(inputs: Float32Array[][]): boolean {
      for (const sample of inputs[0]?.[0] ?? []) {
        this.block[this.filled++] = sample;
        if (this.filled < this.block.length) continue;
        this.port.postMessage(this.block);
        this.filled = 0;
      }
      return true;
    }
  },
);

export {};
