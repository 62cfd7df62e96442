/** @jsxRuntime classic */
import React, { useMemo, useState, type ReactElement } from 'react'
import { layersOf, writesOf, type Write } from '../../writes'
import { writeLabel } from '../model/catalog'
import { changesBetween } from '../values/changes'
import { preview } from '../values/preview'
import { DataTree } from './data-tree'
import { counted, duration } from './format'
import { List } from './list'
import { Badge, Empty, Facts } from './parts'
import type { TabProps } from './use-moment'

const MOST_ENTRIES = 20

/** The pending writes, beside the optimistic layers of one. */
export function WritesTab({ inspector, moment }: TabProps): ReactElement {
  const [selected, setSelected] = useState<number>()
  const rows = writesOf(inspector.cache).pending.map((write) => ({ key: write.id, write }))
  const current = rows.find((row) => row.key === selected) ?? rows[0]
  if (!current) {
    return <Empty title="No write is pending">Those that have ended are in the timeline.</Empty>
  }
  return (
    <div className="split">
      <List
        label="Pending writes"
        rows={rows}
        selected={current}
        onSelect={(row) => setSelected(row.key)}
      >
        {({ write }) => (
          <>
            <span className="state">
              <Status write={write} />
            </span>
            <span className="code cut grow">
              {writeLabel(write)} <span className="muted">{preview(write.variables)}</span>
            </span>
            <span className="figure">
              {duration(
                Math.max(0, moment.elapsed - (inspector.history.spanOf(write)?.start ?? Infinity)),
              )}
            </span>
          </>
        )}
      </List>
      <WriteDetails key={current.key} inspector={inspector} write={current.write} />
    </div>
  )
}

function Status({ write }: { write: Write }): ReactElement {
  return write.sentTick ? <Badge tone="write">sent</Badge> : <Badge tone="paused">waiting</Badge>
}

function WriteDetails({
  inspector,
  write,
}: Pick<TabProps, 'inspector'> & { write: Write }): ReactElement {
  const roots = useMemo(() => ({ variables: write.variables }), [write])
  const edited = [...write.edited]
  return (
    <div className="details" role="group" aria-label="Details">
      <div className="title">
        <strong className="code">{writeLabel(write)}</strong>
        <Status write={write} />
      </div>
      <Facts facts={{ Queue: write.queue, Edits: counted(edited.length, 'entry', 'entries') }} />
      {edited.slice(0, MOST_ENTRIES).map((entry) => {
        const { serial, label } = inspector.catalog.cardOf(entry)
        return layersOf(entry).map(
          (layer, index, layers) =>
            layer.write === write && (
              <div key={`${serial} ${index}`} className="layer">
                <div className="title">
                  <span className="code">{label} </span>
                  <span className="muted">
                    layer {index + 1} of {layers.length}
                  </span>
                </div>
                <Changes before={layer.input} after={layer.output} />
              </div>
            ),
        )
      })}
      {edited.length > MOST_ENTRIES && (
        <div className="layer muted">and {edited.length - MOST_ENTRIES} more</div>
      )}
      <DataTree label="Variables" roots={roots} />
    </div>
  )
}

function Changes({ before, after }: { before: unknown; after: unknown }): ReactElement {
  const { changes, isComplete } = useMemo(() => changesBetween(before, after), [before, after])
  if (!changes.length) {
    return (
      <div className="muted">{before === undefined ? 'Waits for the first load' : 'No change'}</div>
    )
  }
  return (
    <ul className="changes code">
      {changes.map(({ path, before, after }, index) => (
        <li key={index}>
          <span className="name">{path}: </span>
          {before && <del>{before}</del>}
          {before && after && ' → '}
          {after && <ins>{after}</ins>}
        </li>
      ))}
      {!isComplete && <li className="muted">and more</li>}
    </ul>
  )
}
