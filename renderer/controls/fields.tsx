import { useSignal } from '@preact/signals';
import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId } from 'preact/hooks';

interface FieldProps<Value> {
  label: string;
  /** In an artist's words. */
  tip: string;
  value: Value;
  onChange(value: Value): unknown;
}

export function Section({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class="section" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

interface SliderProps extends FieldProps<number> {
  range: [least: number, most: number, step: number];
  format?(value: number): string;
  /** Words under the two ends. */
  ends?: [string, string];
  /** Reports every step of a drag, and not only its end. */
  live?: boolean;
  disabled?: boolean;
}

export function Slider({
  label,
  tip,
  value,
  onChange,
  range: [min, max, step],
  format,
  ends,
  live,
  disabled,
}: SliderProps): JSX.Element {
  const shown = useSignal(value);
  useEffect(() => void (shown.value = value), [value]);
  return (
    <label class="slider" data-tip={tip}>
      <span class="label">{label}</span>
      <output aria-hidden="true">{format?.(shown.value)}</output>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={format?.(shown.value)}
        {...{ min, max, step, disabled }}
        value={shown.value}
        style={{ '--filled': `${(100 * (shown.value - min)) / (max - min)}%` }}
        onInput={({ currentTarget }) => {
          shown.value = currentTarget.valueAsNumber;
          if (live) onChange(shown.value);
        }}
        onChange={({ currentTarget }) => !live && onChange(currentTarget.valueAsNumber)}
      />
      {ends?.map((word) => (
        <small>{word}</small>
      ))}
    </label>
  );
}

export function Switch({
  label,
  tip,
  value,
  onChange,
  swatch,
}: FieldProps<boolean> & { swatch?: string }): JSX.Element {
  return (
    <label class="field" data-tip={tip}>
      {swatch && <span class="swatch" style={{ background: swatch }} />}
      <span class="label">{label}</span>
      <input
        type="checkbox"
        role="switch"
        checked={value}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
    </label>
  );
}

export interface Option<Value> {
  value: Value;
  label: string;
  tip?: string;
  /** Stands in for the label. */
  icon?: LucideIcon;
  /** Or else a shorter word does. */
  word?: string;
}

type ChoiceProps<Value> = FieldProps<Value> & { options: Option<Value>[] };

/** A choice shows while `onChange` works on it. Then `value` does, so work that is cancelled leaves no false label. */
export function Select<Value>({ label, tip, value, onChange, options }: ChoiceProps<Value>): JSX.Element {
  const pending = useSignal<{ value: Value } | undefined>(undefined);
  const shown = pending.value ? pending.value.value : value;
  const choose = async (option: Option<Value>): Promise<void> => {
    const choice = (pending.value = { value: option.value });
    await onChange(choice.value);
    if (pending.peek() === choice) pending.value = undefined;
  };
  // A project may hold a value that the list does not offer.
  const all = options.some((option) => option.value === value)
    ? options
    : [...options, { value, label: String(value) }];
  return (
    <label class="field" data-tip={tip}>
      <span class="label">{label}</span>
      <select aria-label={label} onChange={({ currentTarget }) => choose(all[currentTarget.selectedIndex])}>
        {all.map((option) => (
          <option selected={option.value === shown}>{option.label}</option>
        ))}
      </select>
    </label>
  );
}

/** Radio buttons, so that the arrow keys and screen readers work as anywhere else. */
export function Segments<Value extends string>({
  label,
  value,
  onChange,
  options,
}: Omit<ChoiceProps<Value>, 'tip'>): JSX.Element {
  const name = useId();
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {options.map(({ icon: Icon, word, ...option }) => (
        <label data-tip-title={(Icon ?? word) && option.label} data-tip={option.tip}>
          <input
            type="radio"
            name={name}
            aria-label={option.label}
            checked={option.value === value}
            onClick={() => onChange(option.value)}
          />
          {Icon ? <Icon /> : (word ?? option.label)}
        </label>
      ))}
    </div>
  );
}

export interface Fact {
  label: string;
  value: ComponentChildren;
  tip?: string;
  /** Marks a figure that the user should act on. */
  poor?: boolean;
}

export function Facts({ facts }: { facts: (Fact | false | undefined)[] }): JSX.Element {
  return (
    <dl class="facts">
      {facts.map(
        (fact) =>
          fact && (
            <div data-tip={fact.tip}>
              <dt>{fact.label}</dt>
              <dd class={fact.poor ? 'poor' : undefined}>{fact.value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
