//! Queueing model of the load, and the mean response time of a task.

use super::fields::{QueueInput, QueueKind};
use crate::fields::Refused;

#[derive(Clone, Copy, Debug)]
pub struct Queue {
    kind: QueueKind,
    /// Jobs per second.
    arrival_rate: f64,
    tasks_per_arrival: f64,
    /// Tasks per second on one busy core.
    service_rate: f64,
}

impl Queue {
    pub fn read(queue: &QueueInput) -> Result<Self, Refused> {
        Ok(Self {
            kind: queue.kind.value()?,
            arrival_rate: queue.arrival_rate.value()?,
            tasks_per_arrival: queue.tasks_per_arrival.value()?,
            service_rate: queue.service_rate.value()?,
        })
    }

    /// Returns the offered load: the mean number of busy cores.
    pub fn load(&self) -> f64 {
        self.arrival_rate * self.tasks_per_arrival / self.service_rate
    }

    /// Returns the mean response time in seconds with 1, 2, … `max_cores` cores, or `None` where it is infinite.
    pub fn response_times(&self, max_cores: usize) -> Vec<Option<f64>> {
        let (load, tasks) = (self.load(), self.tasks_per_arrival);
        let arrival_ratio = self.arrival_rate / self.service_rate;
        // With geometric batches, flow balance between n and n+1 tasks gives p(n+1) = arrivals × S(n) / min(n+1, c),
        // where S(n) = (1 − 1/tasks) S(n−1) + p(n). Below c this does not depend on c, so one pass serves every c.
        // `below_capacity` is (p(0) + … + p(c−1)) / S(c−1), a ratio that cannot underflow.
        let mut below_capacity = 1.0;
        let response = |cores: usize| {
            let cores = cores as f64;
            let idle = 1.0 - load / cores;
            let service_times = if self.kind == QueueKind::Central {
                let (full, decay) = (arrival_ratio / cores, idle / tasks);
                let waiting =
                    (1.0 - decay) / (cores * tasks * decay * decay) / (below_capacity + full / decay);
                below_capacity = (below_capacity + full) / (1.0 - decay);
                1.0 + waiting
            } else {
                1.0 / idle
            };
            (idle > 1e-12).then_some(service_times / self.service_rate)
        };
        (1..=max_cores).map(response).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn central_response_time(arrival_rate: f64, tasks_per_arrival: f64, cores: usize) -> Option<f64> {
        Queue { kind: QueueKind::Central, arrival_rate, tasks_per_arrival, service_rate: 2.0 }
            .response_times(cores)[cores - 1]
    }

    #[test]
    fn single_tasks_match_erlang_c() {
        for (load, cores) in [(0.5, 1), (10.0, 12), (990.0, 1000), (3.0, 100_000), (0.0, 4)] {
            let blocking = (1..=cores).fold(1.0, |b, c| load * b / (c as f64 + load * b));
            let delay = blocking / (1.0 - load / cores as f64 * (1.0 - blocking));
            let expected = 0.5 + delay / (2.0 * (cores as f64 - load));
            assert!(
                (central_response_time(2.0 * load, 1.0, cores).unwrap() / expected - 1.0).abs() < 1e-10,
                "{load} {cores}"
            );
        }
    }

    #[test]
    fn batch_arrivals_match_balance_equations() {
        let (arrival_rate, tasks, cores) = (1.5, 3.0f64, 4);
        let mut probabilities = vec![1.0];
        for n in 0..1000 {
            let upward_flow: f64 = (0..=n)
                .map(|i| probabilities[i] * arrival_rate * (1.0 - 1.0 / tasks).powi((n - i) as i32))
                .sum();
            probabilities.push(upward_flow / (2.0 * (n + 1).min(cores) as f64));
        }
        let mean_tasks = probabilities.iter().enumerate().map(|(n, p)| n as f64 * p).sum::<f64>()
            / probabilities.iter().sum::<f64>();
        assert!(
            (central_response_time(arrival_rate, tasks, cores).unwrap()
                - mean_tasks / (arrival_rate * tasks))
                .abs()
                < 1e-10
        );
    }

    #[test]
    fn full_load_has_infinite_response_time() {
        assert_eq!(central_response_time(4.0, 2.0, 4), None);
    }
}
