import type { ComponentType } from 'react'

export declare const App: ComponentType
export declare const News: ComponentType
export declare const Note: ComponentType
export declare const Profile: ComponentType
