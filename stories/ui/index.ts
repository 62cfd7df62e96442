export { BarChart, LineChart } from './charts'
export { Button, Choice, Field, Switch } from './controls'
export { Badge, Card, Figure, Logo, type Tone } from './display'
export { Empty, ErrorNotice, Notice, Progress, Skeleton, Spinner } from './feedback'
