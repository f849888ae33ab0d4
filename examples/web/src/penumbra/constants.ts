/** Fields of PenumbraInputs, as penumbra_constants.h names and explains them. One that is left out keeps its value. */
export type Inputs = Record<string, number | number[]>;

const arrayTypes = { float: Float32Array, int: Int32Array, bool: Uint8Array };

/** The export's own penumbraConstants(), as WebAssembly; see tools/constants.cpp. */
export class Constants {
    private readonly memory: WebAssembly.Memory;
    private readonly calls: Record<string, () => number>;

    constructor(module: WebAssembly.Module) {
        const { exports } = new WebAssembly.Instance(module);
        this.memory = exports.memory as WebAssembly.Memory;
        this.calls = exports as Record<string, () => number>;
        this.calls._initialize();
    }

    get bytes(): number {
        return this.calls.constantsBytes();
    }

    /** The uniform block, which is valid until the next call. */
    fill(inputs: Inputs): Float32Array {
        for (const [name, value] of Object.entries(inputs)) {
            const found = Object.entries(arrayTypes).find(([type]) => `${type} ${name}` in this.calls);
            if (!found) throw new Error(`PenumbraInputs has no field named ${name}`);
            const [type, ArrayType] = found;
            new ArrayType(this.memory.buffer, this.calls[`${type} ${name}`]()).set([value].flat());
        }
        return new Float32Array(this.memory.buffer, this.calls.constants(), this.bytes / 4);
    }
}
