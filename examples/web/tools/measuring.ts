// What scoring and tuning share: Penumbra's program, its views, and the page that measures.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'puppeteer-core';

import type { View } from '../src/demo';
import type { Job, calls } from '../src/measure';
import { withPage } from './browser';

export const suns = [2, 5];

export const scratch = mkdtempSync(join(tmpdir(), 'penumbra-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

export function mean(values: number[]): number {
    return values.reduce((sum, value) => sum + value) / values.length;
}

export class Penumbra {
    constructor(private readonly program: string) {}

    run(...options: string[]): void {
        execFileSync(this.program, options, { stdio: 'pipe' });
    }

    json<Result>(...options: string[]): Result {
        this.run(...options, '--json', join(scratch, 'result.json'));
        return JSON.parse(readFileSync(join(scratch, 'result.json'), 'utf8'));
    }

    /** Such as "eye-1..4". */
    views(names: string): View[] {
        const result = this.json<{ views: { settings: View }[] }>(
            'bench', '--view', names, '--case', 'hard', '--size', '64x36', '--map-size', '256', '--frames', '1');
        return result.views.map(view => view.settings);
    }
}

export function flagsOf({ view, sunDegrees, size }: Omit<Job, 'side'>): string[] {
    return [`--eye=${view.eye}`, `--target=${view.target}`, `--sun-dir=${view['sun-dir']}`, `--fov=${view.fov ?? 60}`,
            `--sun-angle=${sunDegrees}`, `--size=${size.join('x')}`];
}

declare global {
    interface Window {
        calls: typeof calls;
    }
}

export function withMeasuringPage<Result>(site: string, shown: 'visibility' | 'lit',
                                          work: (page: Page) => Promise<Result>): Promise<Result> {
    return withPage(site, `measure.html?${shown}`, async page => {
        await page.waitForFunction('window.calls');
        return work(page);
    });
}

/** One byte for each pixel, from the top row down. */
export async function visibilityOf(page: Page, job: Job): Promise<Buffer> {
    return Buffer.from(await page.evaluate(sent => window.calls.visibility(sent), job), 'base64');
}
